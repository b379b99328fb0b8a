namespace BsnCloud.Domain.Time;

/// <summary>The two times that a clock gives. Measured time comes only with frames.</summary>
public static class ClockReadings
{
    public static ReceivedTime ReceivedNow(this TimeProvider clock) => ReceivedTime.From(clock.GetUtcNow());

    public static ElapsedTime ElapsedNow(this TimeProvider clock)
    {
        // In integers: a fake clock's timestamps are too large for a double to hold exactly.
        var frequency = clock.TimestampFrequency;
        var (seconds, rest) = Math.DivRem(clock.GetTimestamp(), frequency);
        var ticks = (seconds * TimeSpan.TicksPerSecond) + (rest * TimeSpan.TicksPerSecond / frequency);
        return new ElapsedTime(new TimeSpan(ticks));
    }
}
