using BsnCloud.Domain.Time;
using Hl7.Fhir.Model;

namespace BsnCloud.Hospital.Fhir;

/// <summary>Which of a subject's Observations are wanted.</summary>
/// <param name="From">Nothing that starts earlier.</param>
internal sealed record ObservationQuery(MeasuredTime From, IReadOnlyList<DateCondition> Dates, Func<CodeableConcept, bool> WantsCode)
{
    public static ObservationQuery All { get; } = new(MeasuredTime.Zero, [], _ => true);

    /// <summary>Whatever is wanted ends after this range's start, and starts before its end.</summary>
    public MeasuredRange Window()
    {
        var from = MeasuredTime.Max(From, MeasuredTime.Zero);
        var to = MeasuredTime.MaxValue;
        foreach (var date in Dates)
        {
            from = MeasuredTime.Max(from, date.From);
            to = MeasuredTime.Min(to, date.To);
        }

        return new MeasuredRange(from, to);
    }

    /// <summary>This query for what starts at one moment, whatever its <see cref="From"/> was.</summary>
    public ObservationQuery StartingAt(MeasuredTime start) =>
        this with { From = start, Dates = [.. Dates, DateCondition.StartsBefore(start.PlusMs(1))] };

    public bool Wants(MeasuredRange range) => range.From >= From && Dates.All(date => date.Matches(range));
}
