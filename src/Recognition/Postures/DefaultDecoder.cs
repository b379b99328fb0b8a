using BsnCloud.Domain.Body;
using BsnCloud.Domain.Postures;
using BsnCloud.Recognition.Hmm;
using BsnCloud.Recognition.Signals;
using static BsnCloud.Recognition.Postures.PostureNetwork;

namespace BsnCloud.Recognition.Postures;

/// <summary>An HMM over <see cref="State"/> whose emission is the product of what each node's network says.</summary>
internal sealed class DefaultDecoder(ModelSet models, bool offline) : IPostureDecoder
{
    /// <summary>With the networks' own look-ahead, a tick is decided 2.5 s after its end.</summary>
    private const int LagTicks = 2;

    /// <summary>No node may rule a state out on its own. A thigh is believed further, so that bending over is not lying.</summary>
    private const double TrunkFloor = 3e-3;
    private const double ThighFloor = 3e-4;

    private static readonly MarkovChain Chain = BuildChain();

    private readonly PerNode<NodeEvidence> evidence = new();
    private readonly SpanSmoother smoother = new(Chain, LagTicks, offline);

    /// <summary>What frames covered of the ticks that wait for their look-ahead, the oldest first.</summary>
    private readonly (long FromMs, long ToMs)[] covered = new (long, long)[LookAheadTicks + 1];
    private RestingView view;
    private State decided;

    public IReadOnlyList<string> Missing(BodySignal signal) =>
        Array.Exists(Enum.GetValues<Site>(), signal.Hears) ? [] : ["a node with a placement"];

    public void OnTick(BodySignal signal, IRecognitionSink sink)
    {
        covered.AsSpan(1).CopyTo(covered);
        covered[^1] = signal.HasData ? signal.Covered : default;

        var (readers, thighs, alive) = (0, 0, 0);
        foreach (var node in signal.Nodes)
        {
            evidence[node].Note(node);
            alive += IsUsable(node, anyAlive: true) ? 1 : 0;
        }

        foreach (var node in signal.Nodes)
        {
            var reads = IsUsable(node, alive > 0) && NodeEvidence.ReadsPosture(node);
            (readers, thighs) = (readers + (reads ? 1 : 0), thighs + (reads && !node.IsTrunk ? 1 : 0));
        }

        Span<double> likelihood = stackalloc double[States];
        Span<float> scores = stackalloc float[States];
        likelihood.Fill(1);
        NodeTrack? trunk = null;
        foreach (var node in signal.Nodes)
        {
            if (IsUsable(node, alive > 0) && (readers == 0 || NodeEvidence.ReadsPosture(node)))
            {
                evidence[node].Advance(node, models, signal.StartMs);
                evidence[node].Score(node, thighs > 0, scores);
                for (var state = 0; state < States; state++)
                {
                    likelihood[state] *= scores[state] + (node.Site == Site.Thigh ? ThighFloor : TrunkFloor);
                }

                trunk = readers > 0 && node.IsTrunk && trunk?.Site != Site.Waist ? node : trunk;
            }
        }

        view = trunk is not null ? RestingLabels.ViewOf(trunk, evidence[trunk].Gravity, evidence[trunk].Upright, view)
            : readers > 0 ? RestingView.ThighOnly
            : RestingView.Blind;
        Temper(likelihood);
        smoother.Push(likelihood, new Step(covered[0].FromMs, covered[0].ToMs, (byte)view));
        Emit(sink);
    }

    public void Flush(IRecognitionSink sink)
    {
        smoother.Finish();
        Emit(sink);
    }

    public void Save(BinaryWriter writer)
    {
        evidence.Save(writer);
        smoother.Save(writer);
        writer.WriteValues<(long, long)>(covered);
        writer.Write((byte)view);
        writer.Write((byte)decided);
    }

    public void Restore(BinaryReader reader)
    {
        evidence.Restore(reader);
        smoother.Restore(reader);
        reader.ReadValues<(long, long)>(covered);
        (view, decided) = ((RestingView)reader.ReadByte(), (State)reader.ReadByte());
    }

    /// <summary>Neighbouring ticks share most of their signal, so each counts as half an observation.</summary>
    private static void Temper(Span<double> likelihood)
    {
        foreach (ref var value in likelihood)
        {
            value = Math.Sqrt(value);
        }
    }

    private static MarkovChain BuildChain()
    {
        const double change = 0.004;
        const double changeOfGait = 0.001;
        var transitions = new double[States * States];
        for (var cell = 0; cell < transitions.Length; cell++)
        {
            var (from, to) = ((State)(cell / States), (State)(cell % States));
            transitions[cell] = from == to ? 0 : from >= State.Walking && to >= State.Walking ? changeOfGait : change;
        }

        for (var state = 0; state < States; state++)
        {
            transitions[(state * States) + state] = 1 - transitions.Skip(state * States).Take(States).Sum();
        }

        return new MarkovChain([.. Enumerable.Repeat(1.0, States)], transitions);
    }

    /// <summary>A trunk node that was left on a table must not speak for a person whose other nodes are moving.</summary>
    private bool IsUsable(NodeTrack node, bool anyAlive) =>
        node.Site is not null && evidence[node].IsPresent && !(node.IsLifeless && anyAlive);

    private void Emit(IRecognitionSink sink)
    {
        Span<double> posterior = stackalloc double[States];
        while (smoother.TryTake(out var step, posterior))
        {
            var seen = (RestingView)step.Note;
            var state = (State)Distribution.MostLikely(posterior);
            if (seen == RestingView.ThighOnly && state == State.Lying && posterior[(int)State.Sitting] > 0.2)
            {
                state = decided == State.Lying && posterior[(int)State.Lying] > 0.6 ? State.Lying : State.Sitting;
            }

            // On the way down the trunk has not yet reached a side; a second later it has.
            (decided, seen) = (state, state == State.Lying && seen == RestingView.Upright ? view : seen);
            if (step.EndMs > step.StartMs)
            {
                var label = RestingLabels.LabelOf(state, seen);
                var confidence = label == Posture.Unknown ? 0 : Confidence.Calibrated(posterior[(int)state]);
                sink.OnPosture(new LabelledSpan(step.StartMs, step.EndMs, label, confidence));
            }
        }
    }
}
