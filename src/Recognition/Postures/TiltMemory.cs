using System.Numerics;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Postures;

/// <summary>
/// Sitting tilts a waist node by less than people and belts differ, so a tilt means little alone. This keeps what to compare
/// it with: the person's own tilt while walking, and in their last two different upright rests.
/// </summary>
internal sealed class TiltMemory
{
    private const float StillChange = 0.035f;
    private const float LeastUpright = 0.6f;
    private const int TrustedWalkingTicks = 6;
    private const int WalkingTicksKept = 60;
    private static readonly float SameRest = Directions.Cos(7);

    private Vector3 walking;
    private int walkingTicks;
    private Vector3 rest;
    private Vector3 restBefore;

    public Vector3 Upright => walkingTicks >= TrustedWalkingTicks ? walking.Unit() : Vector3.Zero;

    public Vector3 OtherRest(Vector3 gravity) => Vector3.Dot(gravity, rest) > SameRest ? restBefore : rest;

    /// <param name="tickMeans">Those of a <see cref="NetworkWindow"/>.</param>
    /// <returns>Whether this is a rest in another tilt than the last.</returns>
    public bool NoteRest(ReadOnlySpan<Vector3> tickMeans)
    {
        var gravity = PostureNetwork.CentreOf(tickMeans);
        foreach (var mean in tickMeans)
        {
            if (gravity.Z < LeastUpright || Vector3.Distance(mean.Unit(), gravity) > StillChange)
            {
                return false;
            }
        }

        var isNew = Vector3.Dot(gravity, rest) <= SameRest;
        (restBefore, rest) = isNew ? (rest, gravity) : (restBefore, Vector3.Lerp(rest, gravity, 0.2f).Unit());
        return isNew;
    }

    public void NoteWalking(Vector3 gravity)
    {
        walkingTicks = Math.Min(walkingTicks + 1, WalkingTicksKept);
        walking = Vector3.Lerp(walking, gravity, 1f / walkingTicks);
    }

    public void Save(BinaryWriter writer)
    {
        writer.WriteValues([walking, rest, restBefore]);
        writer.Write7BitEncodedInt(walkingTicks);
    }

    public void Restore(BinaryReader reader) =>
        (walking, rest, restBefore, walkingTicks) = (reader.ReadVector(), reader.ReadVector(), reader.ReadVector(),
            reader.Read7BitEncodedInt());
}
