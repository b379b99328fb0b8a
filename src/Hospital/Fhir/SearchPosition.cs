namespace BsnCloud.Hospital.Fhir;

/// <summary>A place among the results, which are sorted by patient, time and id. A cursor holds it as JSON.</summary>
internal sealed record SearchPosition(int SubjectKey, long TimeMs, string Id)
{
    public static SearchPosition At(Found found) => new(found.Subject.Key, found.Time.UnixMs, found.Id);

    public static SearchPosition BeforeAllOf(int subjectKey) => new(subjectKey, 0, "");

    public bool IsBefore(Found found)
    {
        var other = At(found);
        if (SubjectKey != other.SubjectKey)
        {
            return SubjectKey < other.SubjectKey;
        }

        if (TimeMs != other.TimeMs)
        {
            return TimeMs < other.TimeMs;
        }

        return string.CompareOrdinal(Id, other.Id) < 0;
    }
}
