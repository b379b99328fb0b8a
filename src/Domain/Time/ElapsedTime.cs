namespace BsnCloud.Domain.Time;

/// <summary>
/// A moment by the clock that nobody can set, for waits and paces. It means nothing outside this process, so it is never stored.
/// </summary>
public readonly record struct ElapsedTime(TimeSpan SinceOrigin) : IComparable<ElapsedTime>
{
    public static ElapsedTime operator +(ElapsedTime time, TimeSpan by) => new(time.SinceOrigin + by);

    public static ElapsedTime operator -(ElapsedTime time, TimeSpan by) => new(time.SinceOrigin - by);

    public static TimeSpan operator -(ElapsedTime later, ElapsedTime earlier) => later.SinceOrigin - earlier.SinceOrigin;

    public static bool operator <(ElapsedTime left, ElapsedTime right) => left.SinceOrigin < right.SinceOrigin;

    public static bool operator >(ElapsedTime left, ElapsedTime right) => left.SinceOrigin > right.SinceOrigin;

    public static bool operator <=(ElapsedTime left, ElapsedTime right) => left.SinceOrigin <= right.SinceOrigin;

    public static bool operator >=(ElapsedTime left, ElapsedTime right) => left.SinceOrigin >= right.SinceOrigin;

    public int CompareTo(ElapsedTime other) => SinceOrigin.CompareTo(other.SinceOrigin);
}
