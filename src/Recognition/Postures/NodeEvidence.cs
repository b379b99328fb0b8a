using System.Numerics;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Postures;

/// <summary>What one node says about each state. States that its placement cannot tell apart get the same likelihood.</summary>
internal sealed class NodeEvidence : INodeState
{
    /// <summary>Between sitting and standing, the last movement counts for more than the tilt, unless that is beyond doubt.</summary>
    private const float HeightLogOdds = 2.3f;
    private const float TiltWeight = 0.5f;

    /// <summary>Keeps the odds of two vanishing probabilities finite.</summary>
    private const float LeastProbability = 1e-9f;

    /// <summary>Only a tick that is this surely level walking teaches the person's upright tilt.</summary>
    private const float SurelyWalking = 0.7f;
    private const float LikelyRest = 0.5f;

    /// <summary>At these odds of sitting against standing, the tilt alone says sitting.</summary>
    private const float LeaningBackOdds = 20;

    /// <summary>Where stairs look like level walking, the commoner of the two wins.</summary>
    private const float StairsDiscount = 0.5f;

    // Nobody sits with the front of a level thigh facing sideways or down.
    private const float ThighIsLevelBelow = 0.5f;
    private const float ThighFacesUpFrom = 0.3f;
    private const float TurnedThighDiscount = 0.05f;

    private readonly NetworkWindow window = new();
    private readonly TiltMemory memory = new();
    private readonly HeightCue height = new();

    /// <summary>One bit for each recent tick that held a measurement, the newest lowest.</summary>
    private byte presence;

    /// <summary>Whether the scored tick held a measurement.</summary>
    public bool IsPresent => (presence & (1 << PostureNetwork.LookAheadTicks)) != 0;

    public Vector3 Gravity => window.Gravity;

    public Vector3 Upright => memory.Upright;

    /// <summary>Whether the node can tell resting postures, and not only that the person rests.</summary>
    public static bool ReadsPosture(NodeTrack node) => node.Orientation.HasUp && (node.IsTrunk || node.Site == Site.Thigh);

    public void NotePresence(NodeTrack node)
    {
        var newest = node.Acceleration.IsPresent ? 1 : 0;
        presence = (byte)((presence << 1) | newest);
    }

    public void Advance(NodeTrack node, ModelSet models, MeasuredTime tickStart) =>
        window.Advance(models[KindFor(node)], node.Acceleration, node.Orientation, tickStart);

    /// <param name="hasThigh">A thigh node tells sitting from standing so much better that the trunk's view would only disturb.</param>
    public void Score(NodeTrack node, bool hasThigh, Span<float> likelihood)
    {
        if (!ReadsPosture(node))
        {
            ScoreMotion(likelihood);
            return;
        }

        var gravity = window.Gravity;
        window.Score(ContextOf(node, gravity), likelihood);
        if (likelihood[(int)State.Walking] > SurelyWalking && node.Orientation.HasHeading)
        {
            memory.NoteWalking(gravity);
        }

        if (node.IsTrunk)
        {
            WeighAsTrunk(node, gravity, hasThigh, likelihood);
        }
        else
        {
            WeighAsThigh(node, gravity, likelihood);
        }
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(presence);
        memory.Save(writer);
        height.Save(writer);
    }

    public void Restore(BinaryReader reader)
    {
        presence = reader.ReadByte();
        memory.Restore(reader);
        height.Restore(reader);
    }

    private static NetworkKind KindFor(NodeTrack node)
    {
        if (!ReadsPosture(node))
        {
            return NetworkKind.Motion;
        }

        if (node.IsTrunk)
        {
            return node.Orientation.HasHeading ? NetworkKind.Trunk : NetworkKind.TrunkAnyHeading;
        }

        return node.Orientation.HasHeading ? NetworkKind.Thigh : NetworkKind.ThighAnyHeading;
    }

    private static void WeighAsThigh(NodeTrack thigh, Vector3 gravity, Span<float> likelihood)
    {
        Merge(likelihood, State.Sitting, State.Lying);
        var isLevelAndTurned = gravity.Z < ThighIsLevelBelow && gravity.X < ThighFacesUpFrom;
        if (thigh.Orientation.HasHeading && isLevelAndTurned)
        {
            likelihood[(int)State.Sitting] *= TurnedThighDiscount;
        }
    }

    /// <summary>Gives each of a run of states the sum of them all.</summary>
    private static void Merge(Span<float> likelihood, State first, State last)
    {
        var merged = likelihood[(int)first..((int)last + 1)];
        var sum = 0f;
        foreach (var value in merged)
        {
            sum += value;
        }

        merged.Fill(sum);
    }

    private void ScoreMotion(Span<float> likelihood)
    {
        window.Score(TiltContext.None, likelihood);
        Merge(likelihood, State.Standing, State.Lying);
        Merge(likelihood, State.Walking, State.StairsDown);
        likelihood[(int)State.StairsUp] *= StairsDiscount;
        likelihood[(int)State.StairsDown] *= StairsDiscount;
    }

    private TiltContext ContextOf(NodeTrack node, Vector3 gravity)
    {
        // An up that was measured or found on this person is their own upright already.
        var upright = Upright;
        var upIsTheirOwn = node.Mounting.IsMeasured || !node.Orientation.HasHeading;
        if (upright == Vector3.Zero && upIsTheirOwn)
        {
            upright = Vector3.UnitZ;
        }

        var otherRest = node.IsTrunk ? memory.OtherRest(gravity) : Vector3.Zero;
        return new TiltContext(upright, otherRest, IsChest: node.Site == Site.Chest);
    }

    private void WeighAsTrunk(NodeTrack trunk, Vector3 gravity, bool hasThigh, Span<float> likelihood)
    {
        var standing = likelihood[(int)State.Standing];
        var sitting = likelihood[(int)State.Sitting];
        var walks = PostureNetwork.ProbabilityOfRest(likelihood) < LikelyRest;
        var isNewRest = memory.NoteRest(window.TickMeans);
        height.Note(trunk.Acceleration, gravity, walks, isLeaningBack: sitting > LeaningBackOdds * standing);
        if (isNewRest)
        {
            height.NoteNewRest();
        }

        Merge(likelihood, State.Standing, State.Sitting);
        if (!hasThigh)
        {
            var tiltLogOdds = MathF.Log((standing + LeastProbability) / (sitting + LeastProbability));
            var standingLogOdds = (TiltWeight * tiltLogOdds) + (HeightLogOdds * height.Value);
            var lessLikely = standingLogOdds > 0 ? State.Sitting : State.Standing;
            likelihood[(int)lessLikely] *= MathF.Exp(-Math.Abs(standingLogOdds));
        }
    }
}
