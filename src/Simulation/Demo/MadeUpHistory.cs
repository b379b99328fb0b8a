using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Storage.History;

namespace BsnCloud.Simulation.Demo;

/// <summary>Plausible days for a simulated resident. They are written straight into history: no signal was decoded for them.</summary>
internal sealed class MadeUpHistory(int subjectKey, bool isFrail, MeasuredRange range, TimeZoneInfo zone, Random random)
{
    private const int StepsAMinute = 85;
    private const float PostureConfidence = 0.95f;

    /// <summary>The sensors come off for a wash in this hour, once in so many chances.</summary>
    private const int WashHour = 8;
    private const int WashOdds = 4;
    private const int NapHour = 14;

    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan TurnTakes = TimeSpan.FromSeconds(1);
    private static readonly string[] BedPostures = [Posture.Supine, Posture.LyingLeft, Posture.Supine, Posture.LyingRight];

    private readonly HistoryBatch batch = new();
    private MeasuredTime at = range.From;
    private int turns;

    public HistoryBatch Make()
    {
        while (at < range.To)
        {
            var hour = TimeZoneInfo.ConvertTime(at.ToDateTimeOffset(), zone).Hour;
            if (IsInBedAt(hour))
            {
                TurnAndLie();
            }
            else if (hour == WashHour && random.Next(WashOdds) == 0)
            {
                Add(Posture.NotWorn, leastMinutes: 15, mostMinutes: 25);
            }
            else
            {
                SitAndWalk(hour);
            }
        }

        return batch;
    }

    private bool IsInBedAt(int hour)
    {
        if (isFrail)
        {
            return hour is < 10 or 13 or 14 or >= 19;
        }

        return hour is < 7 or >= 22;
    }

    private void TurnAndLie()
    {
        batch.Append(subjectKey, Track.Turn, new LabelledSpan(at, at + TurnTakes, Bout.Turn, Confidence: 1));
        Add(BedPostures[turns % BedPostures.Length], leastMinutes: 50, mostMinutes: 115);
        turns++;
    }

    private void SitAndWalk(int hour)
    {
        var seated = hour == NapHour ? Posture.Reclining : Posture.Sitting;
        Add(seated, leastMinutes: 25, mostMinutes: isFrail ? 110 : 70);
        Add(Posture.Standing, leastMinutes: 1, mostMinutes: 3);
        Add(Posture.Walking, leastMinutes: 1, mostMinutes: isFrail ? 3 : 7);
        Add(Posture.Standing, leastMinutes: 1, mostMinutes: 8);
    }

    private void Add(string posture, int leastMinutes, int mostMinutes)
    {
        var duration = TimeSpan.FromSeconds(random.Next(60 * leastMinutes, 60 * mostMinutes));
        var end = MeasuredTime.Min(range.To, at + duration);
        var isWalking = posture == Posture.Walking;
        batch.Append(subjectKey, Track.Posture, new LabelledSpan(at, end, posture, PostureConfidence));
        batch.Append(subjectKey, Track.Bout, new LabelledSpan(at, end, isWalking ? Bout.Activity : Bout.Rest, Confidence: 1));
        if (isWalking)
        {
            CountSteps(at, end);
        }

        at = end;
    }

    private void CountSteps(MeasuredTime start, MeasuredTime end)
    {
        for (var minute = start.FloorTo(Minute); minute < end; minute += Minute)
        {
            var walkedMs = MeasuredTime.Min(end, minute + Minute).MsSince(MeasuredTime.Max(start, minute));
            batch.CountSteps(subjectKey, minute, (int)(walkedMs * StepsAMinute / TimeSpan.MillisecondsPerMinute));
        }
    }
}
