using System.Numerics;
using BsnCloud.Domain.Alerts;
using BsnCloud.Recognition.Postures;
using BsnCloud.Recognition.Signals;
using BsnCloud.Recognition.Wearing;

namespace BsnCloud.Recognition.Falls;

/// <summary>
/// A phone that goes into a pocket drops, is jolted and ends up turned, as in a fall, but walks on that way round. A fall that
/// looks so waits a few seconds, and is told unless a walk is proved.
/// </summary>
internal sealed class NodePocketing : INodeState
{
    /// <summary>From the impact.</summary>
    private const int LongestWaitMs = 8_000;
    private const int WalkingTicksNeeded = 2;

    private const float LeastStepsG = 0.12f;
    private const float StoppedG = 0.05f;

    /// <summary>Hitting the floor is far harder than anything that a person does once they are down.</summary>
    private const float LeastStepToImpact = 0.45f;

    /// <summary>A blow far harder than the first is no step: it is the landing, after a trip.</summary>
    private const float MostStepToImpact = 1.25f;

    /// <summary>The impact itself is over this many samples after its peak.</summary>
    private const int SettledAfter = 45;

    private static readonly float Turned = Directions.Cos(45);

    private Fall? waiting;
    private int walkingTicks;

    /// <param name="window">The fall's <see cref="ImpactWindow"/>.</param>
    /// <returns>Whether the fall has to wait.</returns>
    public bool Holds(Fall fall, ReadOnlySpan<Vector4> window)
    {
        if (!MayBePocketing(window))
        {
            return false;
        }

        if (waiting is null)
        {
            waiting = fall;
            walkingTicks = 0;
        }

        return true;
    }

    /// <returns>The fall that waited, once it is clear that no walk follows.</returns>
    public Fall? Follow(NodeTrack node, BodySignal signal, ModelSet models)
    {
        if (waiting is not { } fall)
        {
            return null;
        }

        var track = node.Acceleration;
        var gait = Gait.Of(track);
        if (Walks(gait) && gait.ConvincesNetwork(track, models, new NetworkWindow(), signal.Start))
        {
            walkingTicks++;
        }

        if (walkingTicks >= WalkingTicksNeeded)
        {
            waiting = null;
            return null;
        }

        var hasStopped = !track.IsPresent || SampleSpread.OfMagnitude(track.Window(SampleTrack.RateHz)) < StoppedG;
        if (!hasStopped && signal.End.MsSince(fall.At) < LongestWaitMs)
        {
            return null;
        }

        waiting = null;
        return fall with { DecidedAt = signal.ReadUntil };
    }

    public void Save(BinaryWriter writer)
    {
        writer.WriteFall(waiting);
        writer.Write7BitEncodedInt(walkingTicks);
    }

    public void Restore(BinaryReader reader)
    {
        waiting = reader.ReadFall();
        walkingTicks = reader.Read7BitEncodedInt();
    }

    private static bool Walks(Gait gait) => gait.BounceG >= LeastStepsG && (gait.IsTrunkWalk || gait.IsThighWalk);

    private static bool MayBePocketing(ReadOnlySpan<Vector4> window)
    {
        var hardestStepG = SampleSpread.HighestG(window[(ImpactWindow.Before + SettledAfter)..]);
        var staysTurned = Vector3.Dot(ImpactWindow.DirectionBefore(window), ImpactWindow.DirectionAfter(window)) < Turned;
        var goesOn = SampleSpread.OfMagnitude(window[^SampleTrack.RateHz..]) >= LeastStepsG;
        var stepToImpact = hardestStepG / ImpactWindow.PeakG(window);
        return staysTurned && goesOn && stepToImpact is >= LeastStepToImpact and <= MostStepToImpact;
    }
}
