using System.Numerics;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Postures;

/// <summary>
/// Sitting tilts a waist node by less than people and belts differ, so a tilt means little alone. This keeps what to compare
/// it with: the person's own tilt while walking, and in their last two different upright rests.
/// </summary>
internal sealed class TiltMemory
{
    // An upright rest stays within 2° of its mean, and within 53° of the vertical.
    private const float StillChange = 0.035f;
    private const float LeastUpright = 0.6f;

    /// <summary>How fast the remembered rest follows a person who settles into it.</summary>
    private const float RestWeight = 0.2f;
    private const int TrustedWalkingTicks = 6;
    private const int WalkingTicksKept = 60;
    private static readonly float SameRest = Directions.Cos(7);

    private Vector3 walking;
    private int walkingTicks;
    private Vector3 rest;
    private Vector3 restBefore;

    /// <summary>Zero until the person has walked enough.</summary>
    public Vector3 Upright => walkingTicks >= TrustedWalkingTicks ? walking.Unit() : Vector3.Zero;

    public Vector3 OtherRest(Vector3 gravity) => IsLastRest(gravity) ? restBefore : rest;

    /// <param name="tickMeans">Those of a <see cref="NetworkWindow"/>.</param>
    /// <returns>Whether this is a rest in another tilt than the last.</returns>
    public bool NoteRest(ReadOnlySpan<Vector3> tickMeans)
    {
        var gravity = PostureNetwork.CentreOf(tickMeans);
        if (gravity.Z < LeastUpright || !IsStill(tickMeans, gravity))
        {
            return false;
        }

        if (IsLastRest(gravity))
        {
            rest = Vector3.Lerp(rest, gravity, RestWeight).Unit();
            return false;
        }

        restBefore = rest;
        rest = gravity;
        return true;
    }

    public void NoteWalking(Vector3 gravity)
    {
        walkingTicks = Math.Min(walkingTicks + 1, WalkingTicksKept);
        walking = Vector3.Lerp(walking, gravity, 1f / walkingTicks);
    }

    public void Save(BinaryWriter writer)
    {
        writer.WriteVector(walking);
        writer.WriteVector(rest);
        writer.WriteVector(restBefore);
        writer.Write7BitEncodedInt(walkingTicks);
    }

    public void Restore(BinaryReader reader)
    {
        walking = reader.ReadVector();
        rest = reader.ReadVector();
        restBefore = reader.ReadVector();
        walkingTicks = reader.Read7BitEncodedInt();
    }

    private static bool IsStill(ReadOnlySpan<Vector3> tickMeans, Vector3 gravity)
    {
        foreach (var mean in tickMeans)
        {
            if (Vector3.Distance(mean.Unit(), gravity) > StillChange)
            {
                return false;
            }
        }

        return true;
    }

    private bool IsLastRest(Vector3 gravity) => Vector3.Dot(gravity, rest) > SameRest;
}
