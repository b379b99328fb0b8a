using System.Numerics;
using BsnCloud.Domain.Body;
using BsnCloud.Recognition.Postures;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Wearing;

/// <summary>
/// Nobody walks lying down: a chest, waist or thigh node that says so has been turned, and up is what it reads meanwhile.
/// The more that a direction has another explanation, the longer and the clearer the walk must be.
/// </summary>
internal sealed class TurnWatch(ModelSet models, MountingFinder mountings) : IStage
{
    // Ticks of walking that prove a turn. Nobody is active head down; some exercise on their back, and some crawl.
    private const int PlainTicks = 10;
    private const int SidewaysTicks = 20;
    private const int ExerciseTicks = 40;
    private const int CrawlTicks = 60;

    /// <summary>A trunk on all fours bounces less than this.</summary>
    private const float AboveCrawlG = 0.12f;

    /// <summary>A chest node leans by up to 45° on someone upright.</summary>
    private static readonly float Upright = Directions.Cos(60);
    private static readonly float HeadDown = Directions.Cos(120);
    private static readonly float Facing = Directions.Cos(45);

    private readonly PerNode<NodeTurn> turns = new();

    /// <summary>Made when first needed. Its cache cannot mix nodes up, because each walk gives it another orientation.</summary>
    private NetworkWindow? window;

    public byte SavedSinceVersion => 2;

    /// <summary>Up in the axes of a node that is turned; null for any other.</summary>
    public Vector3? FoundUp(NodeTrack node) => turns[node].FoundUp;

    public void OnTick(BodySignal signal, IRecognitionSink sink)
    {
        foreach (var node in signal.Nodes)
        {
            turns[node].Uphold(node, signal.End);
            var knowsUp = node.Mounting.Up is not null || mountings.IsSureOf(node);
            if (knowsUp && NodeEvidence.ReadsPosture(node) && node.Acceleration.IsPresent)
            {
                Watch(signal, node, turns[node]);
            }
        }
    }

    /// <summary>What was found against one mounting or placement says nothing of another.</summary>
    public void ForgetChanged(BodySignal old, BodySignal signal)
    {
        foreach (var node in signal.Nodes)
        {
            var before = old.Nodes[node.Index];
            if (before.Mounting != node.Mounting || before.IsTrunk != node.IsTrunk || !NodeEvidence.ReadsPosture(node))
            {
                turns[node].End(node);
            }
        }
    }

    public void Save(BinaryWriter writer) => turns.Save(writer);

    public void Restore(BinaryReader reader) => turns.Restore(reader);

    private void Watch(BodySignal signal, NodeTrack node, NodeTurn turn)
    {
        var reading = SampleTrack.MeanOf(node.Acceleration.Window(SampleTrack.RateHz)).Unit();
        var isPutRight = turn.IsPutRight(reading);
        var tilt = node.Orientation.ToBody(reading);
        if (!isPutRight && tilt.Z > Upright)
        {
            turn.Evidence.Pause();
            return;
        }

        var neededTicks = isPutRight ? TicksToProveRight(signal, node, tilt) : TicksToProveTurn(signal, node, tilt);
        if (neededTicks is null)
        {
            turn.Evidence.Pause();
            return;
        }

        turn.Evidence.Add(reading);
        if (turn.Evidence.Ticks >= neededTicks)
        {
            Settle(signal, node, turn);
        }
    }

    private void Settle(BodySignal signal, NodeTrack node, NodeTurn turn)
    {
        var up = turn.Evidence.Up;
        if (turn.IsPutRight(up))
        {
            turn.End(node);
        }
        else if (Vector3.Dot(up, node.Orientation.Up) <= Upright)
        {
            turn.Begin(node, up, signal.End);
        }
        else
        {
            return;
        }

        mountings.StartFrom(node, up);
    }

    /// <returns>Null if this tick is no evidence.</returns>
    private int? TicksToProveRight(BodySignal signal, NodeTrack node, Vector3 tilt)
    {
        // Nobody rests head down either, so a node that was upside down needs no walk.
        var isHeadDown = node.IsTrunk && tilt.Z < -Facing;
        if (isHeadDown)
        {
            return PlainTicks;
        }

        var gait = Gait.Of(node.Acceleration);
        return gait.MayBeWalk && ConvincesNetwork(gait, signal, node) ? PlainTicks : null;
    }

    /// <returns>Null if this tick is no evidence.</returns>
    private int? TicksToProveTurn(BodySignal signal, NodeTrack node, Vector3 tilt)
    {
        var gait = Gait.Of(node.Acceleration);
        if (!gait.MayBeWalk)
        {
            return null;
        }

        var ticks = node.IsTrunk ? TicksForTrunk(gait, node, tilt) : TicksForThigh(gait, signal);
        return ticks is not null && ConvincesNetwork(gait, signal, node) ? ticks : null;
    }

    private static int? TicksForTrunk(Gait gait, NodeTrack node, Vector3 tilt)
    {
        if (tilt.Z < HeadDown)
        {
            return PlainTicks;
        }

        if (!gait.IsTrunkWalk)
        {
            return null;
        }

        var mayFaceDown = !node.Orientation.HasHeading || tilt.X < -Facing;
        if (mayFaceDown)
        {
            return gait.BounceG >= AboveCrawlG ? CrawlTicks : null;
        }

        return tilt.X > Facing ? ExerciseTicks : SidewaysTicks;
    }

    /// <summary>A thigh pedals and kicks at any angle, so the trunk must be upright and walking too, if it has a node.</summary>
    private static int? TicksForThigh(Gait gait, BodySignal signal)
    {
        var trunk = signal.At(Site.Waist) ?? signal.At(Site.Chest);
        if (trunk is not { IsWorn: true })
        {
            return gait.IsThighWalk ? ExerciseTicks : null;
        }

        var trunkGait = Gait.Of(trunk.Acceleration);
        var isUpright = trunk.Orientation.ToBody(trunkGait.Up).Z > Upright;
        return gait.Swings && trunkGait.IsTrunkWalk && isUpright ? SidewaysTicks : null;
    }

    private bool ConvincesNetwork(Gait gait, BodySignal signal, NodeTrack node)
    {
        window ??= new NetworkWindow();
        return gait.ConvincesNetwork(node.Acceleration, models, window, signal.Start);
    }
}
