namespace BsnCloud.Domain.Frames;

/// <summary>Three channels of equal length, in the fixed-point units of <see cref="Sample"/>.</summary>
public sealed record Triaxial(short[] X, short[] Y, short[] Z)
{
    public int Length => X.Length;

    internal Triaxial Slice(Range range) => new(X[range], Y[range], Z[range]);
}
