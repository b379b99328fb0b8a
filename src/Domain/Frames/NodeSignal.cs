namespace BsnCloud.Domain.Frames;

/// <summary>What one node measured, in its own axes. Every channel that is present has the same length.</summary>
public sealed record NodeSignal(string Node)
{
    /// <summary>The value of a missing tilt code or state.</summary>
    public const byte MissingCode = byte.MaxValue;

    /// <summary>In thousandths of g, gravity included.</summary>
    public Triaxial? Acceleration { get; init; }

    /// <summary>In tenths of a degree a second.</summary>
    public Triaxial? Rotation { get; init; }

    /// <summary>Four-bit tilt codes, sent in place of samples for the <c>tilt-table</c> decoder.</summary>
    public byte[]? TiltCodes { get; init; }

    /// <summary>Bottom-layer states, sent in place of samples for the <c>layered-hmm</c> decoder.</summary>
    public byte[]? States { get; init; }

    /// <summary>Charge left, from 0 to 1.</summary>
    public double? Battery { get; init; }

    public int SampleCount => Acceleration?.Length ?? Rotation?.Length ?? TiltCodes?.Length ?? States?.Length ?? 0;

    internal NodeSignal Slice(int from, int to)
    {
        var range = Math.Min(from, SampleCount)..Math.Min(to, SampleCount);
        return this with
        {
            Acceleration = Acceleration?.Slice(range),
            Rotation = Rotation?.Slice(range),
            TiltCodes = TiltCodes?[range],
            States = States?[range],
        };
    }
}
