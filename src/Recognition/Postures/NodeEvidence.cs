using System.Numerics;
using BsnCloud.Domain.Body;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Postures;

/// <summary>What one node says about each state. States that its placement cannot tell apart get the same likelihood.</summary>
internal sealed class NodeEvidence : INodeState
{
    /// <summary>Between sitting and standing, the last movement counts for more than the tilt, unless that is beyond doubt.</summary>
    private const float HeightLogOdds = 2.3f;
    private const float TiltWeight = 0.5f;

    private readonly NetworkWindow window = new();
    private readonly TiltMemory memory = new();
    private readonly HeightCue height = new();

    /// <summary>One bit for each recent tick that held a measurement, the newest lowest.</summary>
    private byte presence;

    /// <summary>Whether the scored tick held a measurement.</summary>
    public bool IsPresent => ((presence >> PostureNetwork.LookAheadTicks) & 1) != 0;

    public Vector3 Gravity => window.Gravity;

    public Vector3 Upright => memory.Upright;

    /// <summary>Whether the node can tell resting postures, and not only that the person rests.</summary>
    public static bool ReadsPosture(NodeTrack node) => node.Orientation.HasUp && (node.IsTrunk || node.Site == Site.Thigh);

    public void Note(NodeTrack node) => presence = (byte)((presence << 1) | (node.Acceleration.IsPresent ? 1 : 0));

    public void Advance(NodeTrack node, ModelSet models, long tickMs)
    {
        var kind = !ReadsPosture(node) ? NetworkKind.Motion
            : node.IsTrunk ? (node.Orientation.HasHeading ? NetworkKind.Trunk : NetworkKind.TrunkAnyHeading)
            : node.Orientation.HasHeading ? NetworkKind.Thigh : NetworkKind.ThighAnyHeading;
        window.Advance(models[kind], node.Acceleration, node.Orientation, tickMs);
    }

    /// <param name="hasThigh">A thigh node tells sitting from standing so much better that the trunk's view would only disturb.</param>
    public void Score(NodeTrack node, bool hasThigh, Span<float> likelihood)
    {
        if (!ReadsPosture(node))
        {
            window.Score(default, likelihood);
            Merge(likelihood, State.Standing, State.Lying);
            Merge(likelihood, State.Walking, State.StairsDown);
            likelihood[(int)State.StairsUp] = likelihood[(int)State.StairsDown] *= 0.5f;
            return;
        }

        var gravity = window.Gravity;
        var upright = Upright == Vector3.Zero && (node.Mounting.IsMeasured || !node.Orientation.HasHeading) ? Vector3.UnitZ : Upright;
        window.Score(new TiltContext(upright, node.IsTrunk ? memory.OtherRest(gravity) : default, node.Site == Site.Chest), likelihood);
        if (likelihood[(int)State.Walking] > 0.7f && node.Orientation.HasHeading)
        {
            memory.NoteWalking(gravity);
        }

        if (node.IsTrunk)
        {
            var (standing, sitting) = (likelihood[(int)State.Standing], likelihood[(int)State.Sitting]);
            var walks = standing + sitting + likelihood[(int)State.Lying] < 0.5f;
            height.Note(node.Acceleration, gravity, walks, sitting > 20 * standing, memory.NoteRest(window.TickMeans));
            Merge(likelihood, State.Standing, State.Sitting);
            if (!hasThigh)
            {
                var logOdds = (TiltWeight * MathF.Log((standing + 1e-9f) / (sitting + 1e-9f))) + (HeightLogOdds * height.Value);
                likelihood[(int)(logOdds > 0 ? State.Sitting : State.Standing)] *= MathF.Exp(-Math.Abs(logOdds));
            }
        }
        else
        {
            Merge(likelihood, State.Sitting, State.Lying);
            if (node.Orientation.HasHeading && gravity.X < 0.3f && gravity.Z < 0.5f)
            {
                // Nobody sits with the front of the thigh facing sideways or down.
                likelihood[(int)State.Sitting] *= 0.05f;
            }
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
}
