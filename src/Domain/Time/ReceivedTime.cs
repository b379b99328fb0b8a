namespace BsnCloud.Domain.Time;

/// <summary>A moment by the receiver's own clock. The service's machines agree on it, but an operator can set it.</summary>
public readonly record struct ReceivedTime(long UnixMs) : IComparable<ReceivedTime>
{
    public static ReceivedTime operator +(ReceivedTime time, TimeSpan by) => new(time.UnixMs + (by.Ticks / TimeSpan.TicksPerMillisecond));

    public static ReceivedTime operator -(ReceivedTime time, TimeSpan by) => time + -by;

    public static TimeSpan operator -(ReceivedTime later, ReceivedTime earlier) => TimeSpan.FromMilliseconds(later.UnixMs - earlier.UnixMs);

    public static bool operator <(ReceivedTime left, ReceivedTime right) => left.UnixMs < right.UnixMs;

    public static bool operator >(ReceivedTime left, ReceivedTime right) => left.UnixMs > right.UnixMs;

    public static bool operator <=(ReceivedTime left, ReceivedTime right) => left.UnixMs <= right.UnixMs;

    public static bool operator >=(ReceivedTime left, ReceivedTime right) => left.UnixMs >= right.UnixMs;

    public static ReceivedTime From(DateTimeOffset date) => new(date.ToUnixTimeMilliseconds());

    /// <summary>What a device with a right clock says at this moment. Each use marks a place that trusts a device's clock.</summary>
    public MeasuredTime AsMeasured() => new(UnixMs);

    public DateTimeOffset ToDateTimeOffset() => DateTimeOffset.FromUnixTimeMilliseconds(UnixMs);

    public int CompareTo(ReceivedTime other) => UnixMs.CompareTo(other.UnixMs);
}
