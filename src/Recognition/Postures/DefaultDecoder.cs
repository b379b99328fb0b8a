using BsnCloud.Domain.Body;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition.Hmm;
using BsnCloud.Recognition.Signals;
using static BsnCloud.Recognition.Postures.PostureNetwork;

namespace BsnCloud.Recognition.Postures;

/// <summary>An HMM over <see cref="State"/> whose emission is the <see cref="BodyEvidence"/>.</summary>
internal sealed class DefaultDecoder(ModelSet models, bool offline) : IPostureDecoder
{
    /// <summary>With the networks' own look-ahead, a tick is decided 2.5 s after its end.</summary>
    private const int LagTicks = 2;

    // A level thigh alone is taken for sitting while that is plausible, unless the person was lying and clearly still is.
    private const double SittingIsPlausible = 0.2;
    private const double ClearlyStillLying = 0.6;

    private readonly BodyEvidence evidence = new(models);
    private readonly SpanSmoother smoother = new(PostureChain.Chain, LagTicks, offline);

    /// <summary>What frames covered of the ticks that wait for their look-ahead, the oldest first.</summary>
    private readonly MeasuredRange[] covered = new MeasuredRange[LookAheadTicks + 1];
    private RestingView newestView;
    private State lastDecided;

    public IReadOnlyList<string> Missing(BodySignal signal) =>
        Array.Exists(Enum.GetValues<Site>(), signal.Hears) ? [] : ["a node with a placement"];

    public void OnTick(BodySignal signal, IRecognitionSink sink)
    {
        covered.AsSpan(1).CopyTo(covered);
        covered[^1] = signal.HasData ? signal.Covered : default;

        Span<double> likelihood = stackalloc double[States];
        newestView = evidence.Weigh(signal, newestView, likelihood);
        smoother.Push(likelihood, new Step(covered[0], Note: (byte)newestView));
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
        foreach (var range in covered)
        {
            writer.WriteRange(range);
        }

        writer.Write((byte)newestView);
        writer.Write((byte)lastDecided);
    }

    public void Restore(BinaryReader reader)
    {
        evidence.Restore(reader);
        smoother.Restore(reader);
        for (var tick = 0; tick < covered.Length; tick++)
        {
            covered[tick] = reader.ReadRange();
        }

        newestView = (RestingView)reader.ReadByte();
        lastDecided = (State)reader.ReadByte();
    }

    private void Emit(IRecognitionSink sink)
    {
        Span<double> posterior = stackalloc double[States];
        while (smoother.TryTake(out var step, posterior))
        {
            var view = (RestingView)step.Note;
            var state = Decide(posterior, view);
            lastDecided = state;

            // On the way down the trunk has not yet reached a side; a second later it has.
            if (state == State.Lying && view == RestingView.Upright)
            {
                view = newestView;
            }

            var hasData = step.Time.To > step.Time.From;
            if (hasData)
            {
                var label = RestingLabels.LabelOf(state, view);
                var confidence = label == Posture.Unknown ? 0 : Confidence.Calibrated(posterior[(int)state]);
                sink.OnPosture(new LabelledSpan(step.Time.From, step.Time.To, label, confidence));
            }
        }
    }

    private State Decide(ReadOnlySpan<double> posterior, RestingView view)
    {
        var likeliest = (State)Distribution.MostLikely(posterior);
        var liesByThighAlone = view == RestingView.ThighOnly && likeliest == State.Lying;
        if (liesByThighAlone && posterior[(int)State.Sitting] > SittingIsPlausible)
        {
            var staysLying = lastDecided == State.Lying && posterior[(int)State.Lying] > ClearlyStillLying;
            return staysLying ? State.Lying : State.Sitting;
        }

        return likeliest;
    }
}
