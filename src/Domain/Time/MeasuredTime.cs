namespace BsnCloud.Domain.Time;

/// <summary>A moment by a device's clock, which may be wrong or step. A recording's starts at <see cref="Zero"/>.</summary>
public readonly record struct MeasuredTime(long UnixMs) : IComparable<MeasuredTime>
{
    /// <summary>Before every frame.</summary>
    public static MeasuredTime Zero => default;

    /// <summary>After every frame: the end of the year 9999.</summary>
    public static MeasuredTime MaxValue => new(253_402_300_799_999);

    public static MeasuredTime operator +(MeasuredTime time, TimeSpan by) => time.PlusMs(by.Ticks / TimeSpan.TicksPerMillisecond);

    public static MeasuredTime operator -(MeasuredTime time, TimeSpan by) => time.PlusMs(-by.Ticks / TimeSpan.TicksPerMillisecond);

    public static TimeSpan operator -(MeasuredTime later, MeasuredTime earlier) =>
        new(later.MsSince(earlier) * TimeSpan.TicksPerMillisecond);

    public static bool operator <(MeasuredTime left, MeasuredTime right) => left.UnixMs < right.UnixMs;

    public static bool operator >(MeasuredTime left, MeasuredTime right) => left.UnixMs > right.UnixMs;

    public static bool operator <=(MeasuredTime left, MeasuredTime right) => left.UnixMs <= right.UnixMs;

    public static bool operator >=(MeasuredTime left, MeasuredTime right) => left.UnixMs >= right.UnixMs;

    public static MeasuredTime From(DateTimeOffset date) => new(date.ToUnixTimeMilliseconds());

    public static MeasuredTime Min(MeasuredTime a, MeasuredTime b) => a < b ? a : b;

    public static MeasuredTime Max(MeasuredTime a, MeasuredTime b) => a > b ? a : b;

    /// <summary>For the arithmetic of samples and ticks, which is in whole milliseconds.</summary>
    public MeasuredTime PlusMs(long ms) => new(UnixMs + ms);

    /// <inheritdoc cref="PlusMs"/>
    public long MsSince(MeasuredTime earlier) => UnixMs - earlier.UnixMs;

    /// <summary>The start of the minute, hour or day of UTC that holds this moment.</summary>
    public MeasuredTime FloorTo(TimeSpan unit)
    {
        var unitMs = unit.Ticks / TimeSpan.TicksPerMillisecond;
        return new MeasuredTime(UnixMs / unitMs * unitMs);
    }

    public DateTimeOffset ToDateTimeOffset() => DateTimeOffset.FromUnixTimeMilliseconds(UnixMs);

    public int CompareTo(MeasuredTime other) => UnixMs.CompareTo(other.UnixMs);

    /// <summary>Unix milliseconds. Ids are derived from this text.</summary>
    public override string ToString() => UnixMs.ToString(System.Globalization.CultureInfo.InvariantCulture);
}
