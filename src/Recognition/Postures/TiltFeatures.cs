using System.Numerics;
using System.Runtime.InteropServices;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Postures;

/// <summary>
/// What a posture network is told of the direction of gravity, beside the shape of the signal. The shipped networks were
/// trained on this order and these scales.
/// </summary>
/// <param name="tickMeans">The mean of each of the window's six ticks, in the body frame. The third is the scored one.</param>
internal readonly ref struct TiltFeatures(ReadOnlySpan<Vector3> tickMeans, TiltContext context)
{
    private const float Gain = 2;

    /// <summary>Sitting differs from standing by a few degrees, so offsets are magnified, and cut off at about 30°.</summary>
    private const float OffsetGain = 4;
    private const float LargestOffset = 2;

    private readonly ReadOnlySpan<Vector3> tickMeans = tickMeans;
    private readonly Vector3 gravity = PostureNetwork.CentreOf(tickMeans);

    /// <summary>The direction over a second and a half: tells upright from level.</summary>
    public Vector3 Tilt => gravity * Gain;

    /// <summary>The scored tick's own mean, with its length: tells on which side of a change the tick lies.</summary>
    public Vector3 ScoredReading => tickMeans[2];

    /// <summary>Tells a posture that has just been reached from one that was held already.</summary>
    public Vector3 TurnBefore => (gravity - (tickMeans[0] + tickMeans[1]).Unit()) * Gain;

    /// <summary>Tells a posture that is being left from one that goes on.</summary>
    public Vector3 TurnAfter => ((tickMeans[4] + tickMeans[5]).Unit() - gravity) * Gain;

    /// <summary>Tells standing, which is near the person's own tilt in walking, from sitting, which is not.</summary>
    public Offset FromUpright => OffsetFrom(context.Upright);

    /// <summary>Tells which of the person's two upright rests this is: the one that leans further back is likelier the seat.</summary>
    public Offset FromOtherRest => OffsetFrom(context.OtherRest);

    /// <summary>Tells a chest from a waist, which one network reads although they tilt differently.</summary>
    public float WornOnChest => context.IsChest ? 1 : 0;

    public void CopyTo(Span<float> inputs)
    {
        inputs.Clear();
        var vectors = MemoryMarshal.Cast<float, Vector3>(inputs);
        vectors[0] = Tilt;
        vectors[1] = ScoredReading;
        vectors[2] = TurnBefore;
        vectors[3] = TurnAfter;
        FromUpright.CopyTo(vectors[4..]);
        FromOtherRest.CopyTo(vectors[6..]);
        inputs[^1] = WornOnChest;
    }

    private Offset OffsetFrom(Vector3 reference)
    {
        if (reference == Vector3.Zero)
        {
            return default;
        }

        var difference = gravity - reference;
        return new Offset(
            IsKnown: true,
            ByAxis: Vector3.Clamp(difference * OffsetGain, new Vector3(-LargestOffset), new Vector3(LargestOffset)),
            Size: Math.Min(LargestOffset, difference.Length() * OffsetGain));
    }

    /// <summary>How the present tilt differs from a remembered one.</summary>
    /// <param name="IsKnown">Tells no difference from nothing to compare with.</param>
    internal readonly record struct Offset(bool IsKnown, Vector3 ByAxis, float Size)
    {
        public void CopyTo(Span<Vector3> vectors)
        {
            vectors[0] = ByAxis;
            vectors[1] = new Vector3(IsKnown ? 1 : 0, Size, 0);
        }
    }
}
