namespace BsnCloud.Evaluation.Decoding;

/// <summary>The lowest and the highest of some samples, in thousandths of g.</summary>
public readonly record struct SampleRange(short Low, short High)
{
    public bool IsEmpty => Low > High;

    /// <summary>The greatest distance from zero.</summary>
    public int Reach => IsEmpty ? 0 : Math.Max(-Low, (int)High);

    internal static SampleRange Empty => new(short.MaxValue, short.MinValue);

    internal SampleRange Join(SampleRange other) => new(Math.Min(Low, other.Low), Math.Max(High, other.High));
}
