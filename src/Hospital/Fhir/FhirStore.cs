using BsnCloud.Api.Access;
using BsnCloud.Domain.Subjects;
using BsnCloud.Storage.Subjects;
using Hl7.Fhir.Model;

namespace BsnCloud.Hospital.Fhir;

/// <summary>Finds the resources that a caller may see.</summary>
internal sealed class FhirStore(SubjectDirectory directory, StatusStore statuses, ObservationReader observations)
{
    /// <summary>A page ends early, with a link to the next, rather than look through every patient's history.</summary>
    private const int PatientsAPage = 250;

    public async Task<Found?> ReadAsync(Caller caller, string type, string id, CancellationToken cancellation)
    {
        await directory.RefreshAsync(cancellation);
        return Patients.KeyIn(id) is { } key && directory.Find(key) is { } subject && caller.Grant.Sees(subject)
            ? await FindAsync(subject, type, id, [], _ => true, cancellation)
            : null;
    }

    public async Task<(List<Found> Page, SearchPosition? Next)> SearchAsync(
        Caller caller, string type, FhirSearch search, CancellationToken cancellation)
    {
        // A malformed date is refused also when no patient matches.
        _ = DatesOf(search, TimeZoneInfo.Utc);
        await directory.RefreshAsync(cancellation);
        var (ids, identifier, after) = (search.Token("_id"), search.Token("identifier"), search.After);
        var page = new List<Found>();
        foreach (var (visited, subject) in SubjectsOf(caller, type, search).Index())
        {
            if (visited == PatientsAPage && type == nameof(Observation))
            {
                return (page, new SearchPosition(subject.Key, 0, ""));
            }

            page.AddRange((await CandidatesAsync(subject, type, search, cancellation)).Where(found =>
                ids([(null, found.Resource.Id)])
                && identifier(((IIdentifiable<List<Identifier>>)found.Resource).Identifier.Select(held => (held.System, held.Value)))
                && (subject.Key != after?.SubjectKey || found.TimeMs > after.TimeMs
                    || (found.TimeMs == after.TimeMs && string.CompareOrdinal(found.Resource.Id, after.Id) > 0))));
            if (page.Count > search.Count)
            {
                var last = page[search.Count - 1];
                return (page[..search.Count], new SearchPosition(last.Subject.Key, last.TimeMs, last.Resource.Id!));
            }
        }

        return (page, null);
    }

    private static List<DateCondition> DatesOf(FhirSearch search, TimeZoneInfo zone) =>
        [.. search.Values("date").Select(date => DateCondition.Parse(date, zone))];

    /// <summary>The Observation ids that a search names outright; null when it names none.</summary>
    private static List<string>? NamedIn(FhirSearch search) =>
        search.Ids("_id").Concat(search.Ids("identifier")).FirstOrDefault(any => !any.Any(token => token.EndsWith('|')))
            ?.Select(token => token.Split('|')[^1]).Distinct().ToList();

    private IEnumerable<Subject> SubjectsOf(Caller caller, string type, FhirSearch search)
    {
        var named = search.Ids("patient").Concat(search.Ids("subject")).ToList();
        var identified = search.Token(type == nameof(Patient) ? "identifier" : "patient.identifier");
        var keys = type == nameof(Observation) ? NamedIn(search)?.Select(Patients.KeyIn).ToList() : null;
        return directory.All
            .Where(subject =>
                caller.Grant.Sees(subject) && !(subject.Key < search.After?.SubjectKey) && keys?.Contains(subject.Key) != false)
            .Where(subject => named.TrueForAll(any => any.Contains(subject.Id) || any.Contains(Patients.IdOf(subject))))
            .Where(subject => identified(Patients.IdentifiersOf(subject)))
            .OrderBy(subject => subject.Key);
    }

    private async Task<IEnumerable<Found>> CandidatesAsync(Subject subject, string type, FhirSearch search, CancellationToken cancellation)
    {
        if (type != nameof(Observation))
        {
            return await AllAsync(subject, type, cancellation);
        }

        var dates = DatesOf(search, Api.Summaries.LocalDay.ZoneOf(subject));
        if (NamedIn(search) is { } ids)
        {
            var named = await ids.Where(id => Patients.KeyIn(id) == subject.Key).ToAsyncEnumerable()
                .Select(async (id, stop) => await FindAsync(subject, type, id, dates, Wants, stop)).OfType<Found>()
                .ToListAsync(cancellation);
            return named.OrderBy(found => found.TimeMs).ThenBy(found => found.Resource.Id, StringComparer.Ordinal);
        }

        // The page before may have ended among the three kinds of Observation that can start at one moment.
        var fromMs = search.After?.SubjectKey == subject.Key ? Math.Min(search.After.TimeMs, Domain.Frames.FrameRules.MaxStartMs) : 0;
        return await observations.ReadAsync(subject, new ObservationQuery(fromMs, dates, Wants), search.Count + 4, cancellation);

        bool Wants(CodeableConcept code) => search.Matches("code", code) && search.Matches("category", FhirCodes.Category);
    }

    private async Task<Found?> FindAsync(
        Subject subject,
        string type,
        string id,
        List<DateCondition> dates,
        Func<CodeableConcept, bool> wants,
        CancellationToken cancellation)
    {
        var candidates = type != nameof(Observation) ? await AllAsync(subject, type, cancellation)
            : Observations.StartIn(id) is { } startMs
                ? await observations.ReadAsync(
                    subject, new ObservationQuery(startMs, [.. dates, new("lt", startMs + 1, startMs + 1)], wants), 4, cancellation)
            : [];
        return candidates.FirstOrDefault(found => found.Resource.Id == id);
    }

    private async Task<IEnumerable<Found>> AllAsync(Subject subject, string type, CancellationToken cancellation) => type == nameof(Patient)
        ? [new Found(subject, 0, Patients.Of(subject))]
        : Patients.DevicesOf(subject, await statuses.ReadAsync(subject.Key, cancellation)).Select(device => new Found(subject, 0, device));
}
