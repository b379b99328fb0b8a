namespace BsnCloud.Domain.Time;

/// <summary>A stretch of measured time, without its end.</summary>
public readonly record struct MeasuredRange(MeasuredTime From, MeasuredTime To)
{
    public static MeasuredRange All => new(MeasuredTime.Zero, MeasuredTime.MaxValue);

    public TimeSpan Duration => To - From;

    public bool Contains(MeasuredTime time) => time >= From && time < To;
}
