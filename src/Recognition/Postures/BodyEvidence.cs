using BsnCloud.Domain.Body;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Postures;

/// <summary>What the nodes say together about each state: the product of the <see cref="NodeEvidence"/> of those worth hearing.</summary>
internal sealed class BodyEvidence(ModelSet models)
{
    /// <summary>No node may rule a state out on its own. A thigh is believed further, so that bending over is not lying.</summary>
    private const double UsualFloor = 3e-3;
    private const double ThighFloor = 3e-4;

    private readonly PerNode<NodeEvidence> evidence = new();

    /// <summary>The nodes that are heard in the present tick. The list is kept only so that no tick allocates.</summary>
    private readonly List<NodeTrack> witnesses = [];

    /// <summary>Writes each state's likelihood for the scored tick, and returns how a rest would look in it.</summary>
    public RestingView Weigh(BodySignal signal, RestingView viewBefore, Span<double> likelihood)
    {
        ChooseWitnesses(signal);
        var hasThigh = witnesses.Exists(static node => node.Site == Site.Thigh && NodeEvidence.ReadsPosture(node));
        Span<float> scores = stackalloc float[PostureNetwork.States];
        likelihood.Fill(1);
        foreach (var node in witnesses)
        {
            evidence[node].Advance(node, models, signal.Start);
            evidence[node].Score(node, hasThigh, scores);
            var floor = node.Site == Site.Thigh ? ThighFloor : UsualFloor;
            for (var state = 0; state < scores.Length; state++)
            {
                likelihood[state] *= scores[state] + floor;
            }
        }

        Temper(likelihood);
        if (TrunkWitness() is { } trunk)
        {
            return RestingGeometry.ViewOf(trunk, evidence[trunk].Gravity, evidence[trunk].Upright, viewBefore);
        }

        return hasThigh ? RestingView.ThighOnly : RestingView.Blind;
    }

    public void Save(BinaryWriter writer) => evidence.Save(writer);

    public void Restore(BinaryReader reader) => evidence.Restore(reader);

    /// <summary>Neighbouring ticks share most of their signal, so each counts as half an observation.</summary>
    private static void Temper(Span<double> likelihood)
    {
        foreach (ref var value in likelihood)
        {
            value = Math.Sqrt(value);
        }
    }

    private void ChooseWitnesses(BodySignal signal)
    {
        witnesses.Clear();
        foreach (var node in signal.Nodes)
        {
            evidence[node].NotePresence(node);
            if (node.Site is not null && evidence[node].IsPresent)
            {
                witnesses.Add(node);
            }
        }

        // A trunk node that was left on a table must not speak for a person whose other nodes are moving.
        if (witnesses.Exists(static node => !node.IsLifeless))
        {
            witnesses.RemoveAll(static node => node.IsLifeless);
        }

        // A node that tells only rest from gait is heard when there is no better one.
        if (witnesses.Exists(static node => NodeEvidence.ReadsPosture(node)))
        {
            witnesses.RemoveAll(static node => !NodeEvidence.ReadsPosture(node));
        }
    }

    private NodeTrack? TrunkWitness()
    {
        NodeTrack? trunk = null;
        foreach (var node in witnesses)
        {
            if (NodeEvidence.ReadsPosture(node) && node.IsBetterTrunkThan(trunk))
            {
                trunk = node;
            }
        }

        return trunk;
    }
}
