using BsnCloud.Domain.Time;

namespace BsnCloud.Recognition.Signals;

/// <summary>Ticks, slots and units lie on multiples of their length, so it does not matter where decoding began.</summary>
internal static class TimeGrid
{
    /// <summary>How far the moment is into the period that holds it.</summary>
    public static long MsInto(this MeasuredTime time, int periodMs) => time.MsSince(MeasuredTime.Zero) % periodMs;

    public static bool IsMultipleOf(this MeasuredTime time, int periodMs) => time.MsInto(periodMs) == 0;

    /// <summary>The start of the period that holds the moment.</summary>
    public static MeasuredTime StartOfPeriod(this MeasuredTime time, int periodMs) => time.PlusMs(-time.MsInto(periodMs));
}
