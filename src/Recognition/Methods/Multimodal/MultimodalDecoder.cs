using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition.Hmm;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Methods.Multimodal;

/// <summary>Names the posture with the highest γ (equations 9 and 10). An absent modality is left out of the likelihood.</summary>
internal sealed class MultimodalDecoder(MultimodalModel model, bool offline) : ModalityStage(MultimodalModel.LiveSlotMs), IPostureDecoder
{
    private const int LagSlots = 2;

    // A step's note.
    private const byte NothingObserved = 0;
    private const byte Observed = 1;

    private readonly SpanSmoother smoother = new(MultimodalModel.LiveChain, LagSlots, offline);

    /// <summary>Any one source is enough.</summary>
    public IReadOnlyList<string> Missing(BodySignal signal)
    {
        var unheard = UnheardSources(signal);
        return unheard.Count == Sources ? unheard : [];
    }

    public override void Flush(IRecognitionSink sink)
    {
        base.Flush(sink);
        smoother.Finish();
        Emit(sink);
    }

    public override void Save(BinaryWriter writer)
    {
        base.Save(writer);
        smoother.Save(writer);
    }

    public override void Restore(BinaryReader reader)
    {
        base.Restore(reader);
        smoother.Restore(reader);
    }

    protected override void OnSlot(Modalities slot, IRecognitionSink sink)
    {
        Span<byte> observation = stackalloc byte[Modalities.Count];
        Span<double> likelihood = stackalloc double[MultimodalModel.Postures.Length];
        model.Observe(slot, observation);
        model.Emissions.Likelihood(observation, likelihood);
        var note = observation.ContainsAnyExcept(DiscreteEmissions.Absent) ? Observed : NothingObserved;
        smoother.Push(likelihood, new Step(new MeasuredRange(slot.Start, slot.End), note));
        Emit(sink);
    }

    private static LabelledSpan SpanOf(Step step, ReadOnlySpan<double> gamma)
    {
        if (step.Note == NothingObserved)
        {
            return new LabelledSpan(step.Time.From, step.Time.To, Posture.Unknown, 0);
        }

        var state = Distribution.MostLikely(gamma);
        return new LabelledSpan(step.Time.From, step.Time.To, MultimodalModel.Postures[state], (float)gamma[state]);
    }

    private void Emit(IRecognitionSink sink)
    {
        Span<double> gamma = stackalloc double[MultimodalModel.Postures.Length];
        while (smoother.TryTake(out var step, gamma))
        {
            sink.OnPosture(SpanOf(step, gamma));
        }
    }
}
