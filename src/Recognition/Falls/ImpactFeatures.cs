using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Falls;

/// <summary>
/// What the fall network is told of an <see cref="ImpactWindow"/> as a whole. The shipped network was trained on this order
/// and these scales.
/// </summary>
/// <param name="Turn">From the window's start to its end, measured as in <see cref="SegmentFeatures"/>.</param>
/// <param name="FurthestTurn">From the window's start to any segment after the landing.</param>
/// <param name="FastestDrop">In m/s.</param>
/// <param name="MissingAtEnd">In samples.</param>
internal readonly record struct ImpactFeatures(
    float PeakG, float Turn, float FurthestTurn, float FastestDrop, bool IsChest, int MissingAtEnd)
{
    /// <summary>Above this, a peak says more about the sensor's range than about the blow.</summary>
    private const float HardestG = 6;
    private const float FastestMetresPerSecond = 4;
    private const float TurnGain = 2;

    /// <summary>Tells hitting the floor from a step or a soft seat.</summary>
    public float Hardness => MathF.Log(Math.Min(PeakG, HardestG));

    /// <summary>Tells ending up down from a jump or a stumble, which end as they began.</summary>
    public float LastingTurn => TurnGain * Turn;

    /// <summary>Tells going down and starting to rise at once from never having gone down.</summary>
    public float DeepestTurn => TurnGain * FurthestTurn;

    /// <summary>Tells falling from lying down on purpose, which turns the body as far but is braked all the way.</summary>
    public float DropSpeed => Math.Min(FastestDrop, FastestMetresPerSecond);

    /// <summary>Tells a chest, which drops further and bends over in daily life, from a waist.</summary>
    public float WornOnChest => IsChest ? 1 : 0;

    /// <summary>Tells a signal that stopped, and was filled in, from a person who lies still.</summary>
    public float MissingSeconds => MissingAtEnd / (float)SampleTrack.RateHz;

    public void CopyTo(Span<float> features)
    {
        ReadOnlySpan<float> inOrder = [Hardness, LastingTurn, DeepestTurn, DropSpeed, WornOnChest, MissingSeconds];
        inOrder.CopyTo(features);
    }
}
