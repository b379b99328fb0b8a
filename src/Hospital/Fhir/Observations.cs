using System.Globalization;
using BsnCloud.Api.Summaries;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Subjects;
using Hl7.Fhir.Model;
using Instant = BsnCloud.Domain.Time.Instant;

namespace BsnCloud.Hospital.Fhir;

/// <summary>A resource with its place among a subject's: by time, then by id.</summary>
internal sealed record Found(Subject Subject, long TimeMs, Resource Resource);

/// <summary>
/// History as Observations. An id is the Patient's, a word for the kind, the start in Unix milliseconds and, for a fall, more.
/// </summary>
internal static class Observations
{
    public static bool IsPosition(string posture) => posture is Posture.Standing || Posture.IsSeated(posture) || Posture.IsLying(posture);

    /// <summary>The start in an Observation's id; null when it has none.</summary>
    public static long? StartIn(string id) =>
        id.Split('.') is [_, _, var start, ..] && long.TryParse(start, NumberStyles.None, CultureInfo.InvariantCulture, out var ms)
            && Instant.TryFromUnixMs(ms, out _) ? ms : null;

    public static Found OfPosture(Subject subject, LabelledSpan span, bool settled)
    {
        var (kind, code) = IsPosition(span.Label) ? ("position", FhirCodes.BodyPosition) : ("activity", FhirCodes.Activity);
        var observation = Start(subject, $"{kind}.{span.StartMs}", code, settled);
        observation.Effective = new Period(TimeOf(span.StartMs), TimeOf(span.EndMs));
        observation.Value = FhirCodes.Of(span.Label);
        observation.Component = [new() { Code = FhirCodes.Concept("confidence"), Value = Amount(Math.Round(span.Confidence, 3), "1") }];
        return new Found(subject, span.StartMs, observation);
    }

    public static Found OfSteps(Subject subject, LocalDay day, DayTotals totals, bool settled)
    {
        var observation = Start(subject, $"steps.{day.StartMs}", FhirCodes.DailySteps, settled);

        // In the subject's own offset, so that the date can be read off. The end of a FHIR period belongs to it.
        var zone = LocalDay.ZoneOf(subject);
        observation.Effective = new Period(
            new FhirDateTime(TimeZoneInfo.ConvertTime(Instant.Of(day.StartMs), zone)),
            new FhirDateTime(TimeZoneInfo.ConvertTime(Instant.Of(day.EndMs - 1000), zone)));
        observation.Value = Amount(totals.Steps, "{steps}/d", "steps a day");
        observation.Component = [new() { Code = FhirCodes.Concept("wear_time"), Value = Amount(totals.WearMs / 60_000, "min") }];
        return new Found(subject, day.StartMs, observation);
    }

    public static Found OfFall(Subject subject, Alert alert)
    {
        var atMs = alert.At.ToUnixTimeMilliseconds();
        var observation =
            Start(subject, $"fall.{atMs}.{alert.Id.ToString("N")[^8..]}", FhirCodes.Fall, alert.Outcome == AlertOutcome.Confirmed);
        observation.Status = alert.Outcome == AlertOutcome.FalseAlarm ? ObservationStatus.EnteredInError : observation.Status;
        (observation.Effective, observation.Issued, observation.Value) = (TimeOf(atMs), alert.RaisedAt, new FhirBoolean(true));
        (string Code, DataType? Value)[] details =
        [
            ("impact", alert.ImpactG is { } impact ? Amount(impact, "[g]", "g") : null),
            ("direction", alert.Direction is { } direction ? FhirCodes.Concept(direction) : null),
            ("posture_before", alert.PostureBefore is { } posture ? FhirCodes.Of(posture) : null),
            ("got_up", alert.GotUpAt is { } gotUp ? TimeOf(gotUp.ToUnixTimeMilliseconds()) : null),
        ];
        observation.Component =
        [
            .. details.Where(detail => detail.Value is not null)
                .Select(detail => new Observation.ComponentComponent { Code = FhirCodes.Concept(detail.Code), Value = detail.Value }),
        ];
        return new Found(subject, atMs, observation);
    }

    private static Observation Start(Subject subject, string name, CodeableConcept code, bool final) => new()
    {
        Id = $"{Patients.IdOf(subject)}.{name}",
        Identifier = [new Identifier(FhirCodes.ObservationSystem, $"{Patients.IdOf(subject)}.{name}")],
        Status = final ? ObservationStatus.Final : ObservationStatus.Preliminary,
        Category = [FhirCodes.Category],
        Code = code,
        Subject = Patients.ReferenceTo(subject),
    };

    private static FhirDateTime TimeOf(long timeMs) => new(Instant.Format(Instant.Of(timeMs)));

    private static Quantity Amount(double value, string code, string? unit = null) =>
        new() { Value = (decimal)value, System = FhirCodes.Ucum, Code = code, Unit = unit ?? code };
}
