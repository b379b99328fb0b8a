using BsnCloud.Domain.Postures;
using BsnCloud.Storage.History;

namespace BsnCloud.Cli.Demo;

/// <summary>Plausible days for a simulated resident. They are written straight into history: no signal was decoded for them.</summary>
internal sealed class MadeUpHistory(int subjectKey, bool isFrail, Random random)
{
    private const int StepsAMinute = 85;
    private static readonly string[] InBed = [Posture.Supine, Posture.LyingLeft, Posture.Supine, Posture.LyingRight];

    private readonly HistoryBatch batch = new();
    private long atMs;
    private long endMs;

    public HistoryBatch Between(DateTimeOffset from, DateTimeOffset to)
    {
        (atMs, endMs) = (from.ToUnixTimeMilliseconds(), to.ToUnixTimeMilliseconds());
        for (var position = 0; atMs < endMs;)
        {
            var hour = DateTimeOffset.FromUnixTimeMilliseconds(atMs).ToLocalTime().Hour;
            if (hour is < 7 or >= 22 || (isFrail && hour is < 10 or 13 or 14 or >= 19))
            {
                batch.Append(subjectKey, Track.Turn, new LabelledSpan(atMs, atMs + 1000, Bout.Turn, 1));
                Add(InBed[position++ % InBed.Length], 50, 115);
            }
            else if (hour == 8 && random.Next(4) == 0)
            {
                Add(Posture.NotWorn, 15, 25);
            }
            else
            {
                Add(hour == 14 ? Posture.Reclining : Posture.Sitting, 25, isFrail ? 110 : 70);
                Add(Posture.Standing, 1, 3);
                Add(Posture.Walking, 1, isFrail ? 3 : 7);
                Add(Posture.Standing, 1, 8);
            }
        }

        return batch;
    }

    private void Add(string posture, int leastMinutes, int mostMinutes)
    {
        var span = new LabelledSpan(
            atMs, Math.Min(endMs, atMs + (1000L * random.Next(60 * leastMinutes, 60 * mostMinutes))), posture, 0.95f);
        batch.Append(subjectKey, Track.Posture, span);
        batch.Append(subjectKey, Track.Bout, span with { Label = posture == Posture.Walking ? Bout.Activity : Bout.Rest, Confidence = 1 });
        for (var minuteMs = StepRow.MinuteOf(atMs); posture == Posture.Walking && minuteMs < span.EndMs; minuteMs += 60_000)
        {
            batch.CountSteps(
                subjectKey, minuteMs, (int)((Math.Min(span.EndMs, minuteMs + 60_000) - Math.Max(atMs, minuteMs)) * StepsAMinute / 60_000));
        }

        atMs = span.EndMs;
    }
}
