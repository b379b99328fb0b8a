using System.Globalization;
using BsnCloud.Api.Summaries;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;
using Hl7.Fhir.Model;
using Instant = BsnCloud.Domain.Time.Instant;

namespace BsnCloud.Hospital.Fhir;

/// <summary>
/// History as Observations. An id is the Patient's, a word for the kind, the start in Unix milliseconds and, for a fall, more.
/// </summary>
internal static class Observations
{
    public static bool IsPosition(string posture) => posture is Posture.Standing || Posture.IsSeated(posture) || Posture.IsLying(posture);

    /// <summary>The start in an Observation's id; null when it has none.</summary>
    public static MeasuredTime? StartIn(string id)
    {
        if (id.Split('.') is not [_, _, var start, ..])
        {
            return null;
        }

        var isNumber = long.TryParse(start, NumberStyles.None, CultureInfo.InvariantCulture, out var unixMs);
        return isNumber && Instant.TryFromUnixMs(unixMs, out _) ? new MeasuredTime(unixMs) : null;
    }

    public static Found OfPosture(Subject subject, LabelledSpan span, bool settled)
    {
        var observation = IsPosition(span.Label)
            ? Create(subject, $"position.{span.Start}", FhirCodes.BodyPosition, StatusOf(settled))
            : Create(subject, $"activity.{span.Start}", FhirCodes.Activity, StatusOf(settled));
        observation.Effective = new Period(InUtc(span.Start), InUtc(span.End));
        observation.Value = FhirCodes.OfPosture(span.Label);
        observation.Component = [Detail("confidence", Amount(Math.Round(span.Confidence, 3), "1"))];
        return new Found(subject, span.Start, observation);
    }

    public static Found OfSteps(Subject subject, LocalDay day, DayTotals totals, bool settled)
    {
        var observation = Create(subject, $"steps.{day.Start}", FhirCodes.DailySteps, StatusOf(settled));

        // In the subject's own offset, so that the date can be read off. The end of a FHIR period belongs to it.
        var zone = LocalDay.ZoneOf(subject);
        var lastSecond = day.End - TimeSpan.FromSeconds(1);
        observation.Effective = new Period(InZone(day.Start, zone), InZone(lastSecond, zone));
        observation.Value = Amount(totals.Steps, "{steps}/d", "steps a day");
        var wholeMinutesWorn = totals.WearMs / TimeSpan.MillisecondsPerMinute;
        observation.Component = [Detail("wear_time", Amount(wholeMinutesWorn, "min"))];
        return new Found(subject, day.Start, observation);
    }

    public static Found OfFall(Subject subject, Alert alert)
    {
        var at = MeasuredTime.From(alert.At);
        var endOfAlertId = alert.Id.ToString("N")[^8..];
        var status = alert.Outcome switch
        {
            AlertOutcome.Confirmed => ObservationStatus.Final,
            AlertOutcome.FalseAlarm => ObservationStatus.EnteredInError,
            _ => ObservationStatus.Preliminary,
        };
        var observation = Create(subject, $"fall.{at}.{endOfAlertId}", FhirCodes.Fall, status);
        observation.Effective = InUtc(at);
        observation.Issued = alert.RaisedAt;
        observation.Value = new FhirBoolean(true);
        observation.Component = [.. DetailsOf(alert)];
        return new Found(subject, at, observation);
    }

    private static IEnumerable<Observation.ComponentComponent> DetailsOf(Alert fall)
    {
        if (fall.ImpactG is { } impact)
        {
            yield return Detail("impact", Amount(impact, "[g]", "g"));
        }

        if (fall.Direction is { } direction)
        {
            yield return Detail("direction", FhirCodes.Concept(direction));
        }

        if (fall.PostureBefore is { } posture)
        {
            yield return Detail("posture_before", FhirCodes.OfPosture(posture));
        }

        if (fall.GotUpAt is { } gotUpAt)
        {
            yield return Detail("got_up", InUtc(MeasuredTime.From(gotUpAt)));
        }
    }

    private static Observation Create(Subject subject, string name, CodeableConcept code, ObservationStatus status)
    {
        var id = $"{Patients.IdOf(subject)}.{name}";
        return new Observation
        {
            Id = id,
            Identifier = [new Identifier(FhirCodes.ObservationSystem, id)],
            Status = status,
            Category = [FhirCodes.Category],
            Code = code,
            Subject = Patients.ReferenceTo(subject),
        };
    }

    private static ObservationStatus StatusOf(bool settled) => settled ? ObservationStatus.Final : ObservationStatus.Preliminary;

    private static Observation.ComponentComponent Detail(string code, DataType value) =>
        new() { Code = FhirCodes.Concept(code), Value = value };

    private static FhirDateTime InUtc(MeasuredTime time) => new(Instant.Format(time.ToDateTimeOffset()));

    private static FhirDateTime InZone(MeasuredTime time, TimeZoneInfo zone) =>
        new(TimeZoneInfo.ConvertTime(time.ToDateTimeOffset(), zone));

    private static Quantity Amount(double value, string code, string? unit = null) =>
        new() { Value = (decimal)value, System = FhirCodes.Ucum, Code = code, Unit = unit ?? code };
}
