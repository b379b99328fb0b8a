using System.Runtime.CompilerServices;
using BsnCloud.Api.Summaries;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;
using BsnCloud.Storage;
using BsnCloud.Storage.History;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Hospital.Fhir;

/// <summary>Makes a subject's Observations from their postures, their days' steps and their falls.</summary>
internal sealed class ObservationReader(HistoryReader history, DayReader days, BsnDb db)
{
    /// <summary>A posture, a day's steps and a fall can start together.</summary>
    public const int MostAtOneMoment = 3;

    private const int DaysAtOnce = 366;

    /// <summary>The first <paramref name="count"/> Observations, by time and id.</summary>
    public async Task<IEnumerable<Found>> ReadAsync(Subject subject, ObservationQuery query, int count, CancellationToken cancellation)
    {
        var postures = await PosturesAsync(subject, query, cancellation).Take(count).ToListAsync(cancellation);
        var steps = await StepsAsync(subject, query, cancellation).Take(count).ToListAsync(cancellation);
        var falls = await FallsAsync(subject, query, cancellation).Take(count).ToListAsync(cancellation);
        return Found.InOrder([.. postures, .. steps, .. falls]).Take(count);
    }

    /// <summary>Null when there is no Observation with this id, or the query's dates or codes leave it out.</summary>
    public async Task<Found?> FindAsync(Subject subject, string id, ObservationQuery query, CancellationToken cancellation)
    {
        if (Observations.StartIn(id) is not { } start)
        {
            return null;
        }

        var candidates = await ReadAsync(subject, query.StartingAt(start), MostAtOneMoment + 1, cancellation);
        return candidates.FirstOrDefault(found => found.Id == id);
    }

    /// <summary>The days of the window, kept within those that have history. There is at least one.</summary>
    private static LocalDay[] DaysIn(MeasuredRange window, MeasuredRange extent, TimeZoneInfo zone)
    {
        var from = Clamp(window.From, extent);
        var to = Clamp(window.To, extent);
        var first = LocalDay.DateOf(from.ToDateTimeOffset(), zone);
        var last = LocalDay.DateOf(to.ToDateTimeOffset(), zone);
        return LocalDay.Between(first, last < first ? first : last, zone);
    }

    private static MeasuredTime Clamp(MeasuredTime time, MeasuredRange range) =>
        MeasuredTime.Min(MeasuredTime.Max(time, range.From), range.To);

    /// <summary>Whole spans, never cut to the range, or one posture would have another id in each search.</summary>
    private async IAsyncEnumerable<Found> PosturesAsync(
        Subject subject, ObservationQuery query, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var wantsPositions = query.WantsCode(FhirCodes.BodyPosition);
        var wantsActivities = query.WantsCode(FhirCodes.Activity);
        if (!wantsPositions && !wantsActivities)
        {
            yield break;
        }

        var window = query.Window();
        var from = await history.StartOfAsync(subject.Key, Track.Posture, window.From, cancellation);
        var spans = history.SpansAsync(subject.Key, Track.Posture, new MeasuredRange(from, MeasuredTime.MaxValue), cancellation);
        await foreach (var span in spans.TakeWhile(span => span.Start < window.To))
        {
            var isObserved = span.Label is not (Posture.Unknown or Posture.NotWorn);
            var wantsKind = Observations.IsPosition(span.Label) ? wantsPositions : wantsActivities;
            if (isObserved && wantsKind && query.Wants(new MeasuredRange(span.Start, span.End)))
            {
                yield return Observations.OfPosture(subject, span, settled: span.End <= days.SettledUntil);
            }
        }
    }

    /// <summary>A day on which no sensor was worn has no step count, rather than zero.</summary>
    private async IAsyncEnumerable<Found> StepsAsync(
        Subject subject, ObservationQuery query, [EnumeratorCancellation] CancellationToken cancellation)
    {
        if (!query.WantsCode(FhirCodes.DailySteps) || await history.ExtentAsync(subject.Key, cancellation) is not { } extent)
        {
            yield break;
        }

        foreach (var chunk in DaysIn(query.Window(), extent, LocalDay.ZoneOf(subject)).Chunk(DaysAtOnce))
        {
            var counted = await days.ReadAsync(subject, chunk, cancellation);
            foreach (var (day, totals) in chunk.Zip(counted))
            {
                if (totals.WearMs > 0 && query.Wants(day.Range))
                {
                    yield return Observations.OfSteps(subject, day, totals, settled: day.End <= days.SettledUntil);
                }
            }
        }
    }

    private async IAsyncEnumerable<Found> FallsAsync(
        Subject subject, ObservationQuery query, [EnumeratorCancellation] CancellationToken cancellation)
    {
        if (!query.WantsCode(FhirCodes.Fall))
        {
            yield break;
        }

        var falls = db.Alerts.AsNoTracking()
            .Where(alert => alert.SubjectKey == subject.Key && alert.Kind == AlertKind.Fall)
            .OrderBy(alert => alert.At);
        await foreach (var fall in falls.AsAsyncEnumerable().WithCancellation(cancellation))
        {
            var at = MeasuredTime.From(fall.At);
            if (query.Wants(new MeasuredRange(at, at.PlusMs(1))))
            {
                yield return Observations.OfFall(subject, fall);
            }
        }
    }
}
