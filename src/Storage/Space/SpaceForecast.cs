using BsnCloud.Domain.Time;

namespace BsnCloud.Storage.Space;

/// <summary>
/// Carries the last day's growth forward. That growth is net of what retention freed during the day, so each hour ahead is corrected
/// by how much more or less retention will free then: the frames that came one retention earlier.
/// </summary>
internal sealed class SpaceForecast
{
    public const int DaysAhead = 60;

    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    /// <summary>For each hour ahead, how many bytes the store will have grown by at its end.</summary>
    private readonly double[] grownBytes = new double[DaysAhead * TimeSpan.HoursPerDay];

    private SpaceForecast(double bytesAnHour) => BytesADay = (long)(bytesAnHour * TimeSpan.HoursPerDay);

    /// <summary>As measured. It includes what other programs take of the disk.</summary>
    public long BytesADay { get; }

    /// <summary>How far back the samples of a forecast need to reach.</summary>
    public static TimeSpan Memory(TimeSpan retention) => retention + Day + Hour;

    /// <param name="samples">Oldest first.</param>
    /// <returns>Null until an hour has been measured.</returns>
    public static SpaceForecast? Of(IReadOnlyList<SpaceSample> samples, SpaceReading reading, TimeSpan retention, ReceivedTime now)
    {
        var first = samples.FirstOrDefault(sample => TimeOf(sample) >= now - Day);
        if (first is null || now - TimeOf(first) < Hour)
        {
            return null;
        }

        var since = TimeOf(first);
        var hours = (now - since) / Hour;
        var netAnHour = GrowthSince(first, reading) / hours;
        var cameAnHour = FrameBytes(samples, since, now) / hours;
        var freedAnHour = FrameBytes(samples, since - retention, now - retention) / hours;
        var expiring = samples.ToLookup(sample => (long)Math.Floor((TimeOf(sample) + retention - now) / Hour), sample => sample.FrameBytes);

        var forecast = new SpaceForecast(netAnHour);
        var grown = 0.0;
        for (var hour = 0; hour < forecast.grownBytes.Length; hour++)
        {
            // The part of this hour in which frames expire that have yet to come.
            var ofFuture = Math.Clamp(hour + 1 - (retention / Hour), 0, 1);
            var freed = expiring[hour].Sum() + (ofFuture * cameAnHour);
            grown += netAnHour + freedAnHour - freed;
            forecast.grownBytes[hour] = grown;
        }

        return forecast;
    }

    /// <summary>Null when the store does not grow by so much within <see cref="DaysAhead"/>.</summary>
    public TimeSpan? TimeToGrowBy(long bytes)
    {
        var hour = Array.FindIndex(grownBytes, grown => grown >= bytes);
        return hour < 0 ? null : Hour * hour;
    }

    private static ReceivedTime TimeOf(SpaceSample sample) => new(sample.AtMs);

    /// <summary>The greater of the two, so that a disk that was enlarged does not hide the store's growth.</summary>
    private static double GrowthSince(SpaceSample first, SpaceReading reading)
    {
        var ofStore = reading.UsedBytes - first.UsedBytes;
        if (first.FreeBytes == SpaceSample.Unknown || reading.FreeBytes is not { } freeBytes)
        {
            return ofStore;
        }

        return Math.Max(ofStore, first.FreeBytes - freeBytes);
    }

    private static double FrameBytes(IReadOnlyList<SpaceSample> samples, ReceivedTime from, ReceivedTime to) =>
        samples.Where(sample => TimeOf(sample) >= from && TimeOf(sample) < to).Sum(sample => sample.FrameBytes);
}
