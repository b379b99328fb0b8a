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

/// <summary>Which of a subject's Observations are wanted.</summary>
/// <param name="FromMs">Nothing that starts earlier.</param>
internal sealed record ObservationQuery(
    long FromMs, IReadOnlyList<DateCondition> Dates, Func<Hl7.Fhir.Model.CodeableConcept, bool> WantsCode)
{
    public long WindowFromMs { get; } = Dates.Select(date => date.FromMs).Append(FromMs).Append(0).Max();

    public long WindowToMs { get; } = Dates.Select(date => date.ToMs).Append(DateTimeOffset.MaxValue.ToUnixTimeMilliseconds()).Min();

    public bool Wants(long startMs, long endMs) => startMs >= FromMs && Dates.All(date => date.Matches(startMs, endMs));
}

internal sealed class ObservationReader(HistoryReader history, DayReader days, BsnDb db, TimeProvider time)
{
    private const int DaysAtOnce = 366;

    private long SettledMs => (time.GetUtcNow() - DayReader.SettledAfter).ToUnixTimeMilliseconds();

    /// <summary>The first <paramref name="count"/> Observations, by time and id.</summary>
    public async Task<IEnumerable<Found>> ReadAsync(Subject subject, ObservationQuery query, int count, CancellationToken cancellation)
    {
        IAsyncEnumerable<Found>[] sources =
            [PosturesAsync(subject, query, cancellation), StepsAsync(subject, query, cancellation), Falls(subject, query)];
        var found = await sources.ToAsyncEnumerable().SelectMany(source => source.Take(count)).ToListAsync(cancellation);
        return found.OrderBy(item => item.TimeMs).ThenBy(item => item.Resource.Id, StringComparer.Ordinal).Take(count);
    }

    /// <summary>Whole spans, never cut to the range, or one posture would have another id in each search.</summary>
    private async IAsyncEnumerable<Found> PosturesAsync(
        Subject subject, ObservationQuery query, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var (positions, activities) = (query.WantsCode(FhirCodes.BodyPosition), query.WantsCode(FhirCodes.Activity));
        if (!positions && !activities)
        {
            yield break;
        }

        var fromMs = await history.StartOfAsync(subject.Key, Track.Posture, query.WindowFromMs, cancellation);
        var spans = history.SpansAsync(subject.Key, Track.Posture, fromMs, long.MaxValue, cancellation)
            .TakeWhile(span => span.StartMs < query.WindowToMs);
        await foreach (var span in spans.Where(span => span.Label is not (Posture.Unknown or Posture.NotWorn)
            && query.Wants(span.StartMs, span.EndMs)))
        {
            if (Observations.IsPosition(span.Label) ? positions : activities)
            {
                yield return Observations.OfPosture(subject, span, settled: span.EndMs <= SettledMs);
            }
        }
    }

    /// <summary>A day on which no sensor was worn has no step count, rather than zero.</summary>
    private async IAsyncEnumerable<Found> StepsAsync(
        Subject subject, ObservationQuery query, [EnumeratorCancellation] CancellationToken cancellation)
    {
        if (!query.WantsCode(FhirCodes.DailySteps) || await history.ExtentAsync(subject.Key, cancellation) is not var (fromMs, toMs))
        {
            yield break;
        }

        var zone = LocalDay.ZoneOf(subject);
        var first = LocalDay.DateOf(Instant.Of(Math.Clamp(query.WindowFromMs, fromMs, toMs)), zone);
        var last = LocalDay.DateOf(Instant.Of(Math.Clamp(query.WindowToMs, fromMs, toMs)), zone);
        foreach (var chunk in LocalDay.Between(first, last < first ? first : last, zone).Chunk(DaysAtOnce))
        {
            foreach (var (day, totals) in chunk.Zip(await days.ReadAsync(subject, chunk, cancellation)))
            {
                if (totals.WearMs > 0 && query.Wants(day.StartMs, day.EndMs))
                {
                    yield return Observations.OfSteps(subject, day, totals, settled: day.EndMs <= SettledMs);
                }
            }
        }
    }

    private IAsyncEnumerable<Found> Falls(Subject subject, ObservationQuery query) => !query.WantsCode(FhirCodes.Fall)
        ? AsyncEnumerable.Empty<Found>()
        : db.Alerts.AsNoTracking().Where(alert => alert.SubjectKey == subject.Key && alert.Kind == AlertKind.Fall)
        .OrderBy(alert => alert.At)
            .AsAsyncEnumerable()
            .Where(alert => query.Wants(alert.At.ToUnixTimeMilliseconds(), alert.At.ToUnixTimeMilliseconds() + 1))
            .Select(alert => Observations.OfFall(subject, alert));
}
