using System.Numerics;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Falls;

/// <summary>
/// What the fall network is told of one segment of an <see cref="ImpactWindow"/>. A turn is the distance between two unit
/// vectors: 1 for 60°, and 2 for upside down. The shipped network was trained on this order and these scales.
/// </summary>
internal readonly struct SegmentFeatures
{
    public const int Count = 5;

    // The floors keep the logarithms of free fall and of perfect stillness finite. The rest centre each feature near zero.
    private const float LoadFloorG = 0.3f;
    private const float LoadGain = 2;
    private const float AgitationFloorG = 0.03f;
    private const float AgitationGain = 0.5f;
    private const float AgitationOffset = 0.8f;
    private const float DipCeilingG = 1.5f;
    private const float DipCentreG = 0.7f;

    /// <param name="before">The direction at the window's start.</param>
    /// <param name="after">The direction at the window's end.</param>
    public SegmentFeatures(ReadOnlySpan<Vector4> samples, Vector3 before, Vector3 after)
    {
        var sum = Vector4.Zero;
        var squares = Vector4.Zero;
        var leastG = float.MaxValue;
        foreach (var sample in samples)
        {
            sum += sample;
            squares += sample * sample;
            leastG = Math.Min(leastG, sample.W);
        }

        var mean = sum / samples.Length;
        var variance = (squares / samples.Length) - (mean * mean);
        var deviationG = MathF.Sqrt(Math.Max(0, variance.X + variance.Y + variance.Z));
        var direction = mean.AsVector3().Unit();

        Load = LoadGain * MathF.Log(mean.W + LoadFloorG);
        Agitation = (AgitationGain * MathF.Log(AgitationFloorG + deviationG)) + AgitationOffset;
        TurnFromStart = Vector3.Distance(direction, before);
        TurnToEnd = Vector3.Distance(direction, after);
        Dip = Math.Min(leastG, DipCeilingG) - DipCentreG;
    }

    /// <summary>The mean magnitude: tells dropping (below 1 g) and being braked (above it) from being supported.</summary>
    public float Load { get; }

    /// <summary>The spread of the readings: tells keeping still from walking on or tumbling.</summary>
    public float Agitation { get; }

    /// <summary>Tells a body that has toppled by now from one that is held as it was.</summary>
    public float TurnFromStart { get; }

    /// <summary>Tells a body that is already in its last position from one that has yet to get there.</summary>
    public float TurnToEnd { get; }

    /// <summary>The least magnitude: tells a moment of free fall, which the mean hides, from a controlled descent.</summary>
    public float Dip { get; }

    public void CopyTo(Span<float> features)
    {
        ReadOnlySpan<float> inOrder = [Load, Agitation, TurnFromStart, TurnToEnd, Dip];
        inOrder.CopyTo(features);
    }
}
