using BsnCloud.Domain.Postures;
using BsnCloud.Recognition.Hmm;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Methods.Multimodal;

/// <summary>Names the posture with the highest γ (equations 9 and 10). An absent modality is left out of the likelihood.</summary>
internal sealed class MultimodalDecoder(MultimodalModel model, bool offline) : ModalityStage(MultimodalModel.LiveSlotMs)
{
    private const int LagSlots = 2;

    private readonly SpanSmoother smoother = new(MultimodalModel.LiveChain, LagSlots, offline);

    public override IReadOnlyList<string> Missing(BodySignal signal) => Absent(signal) is { Count: 4 } all ? all : [];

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
        smoother.Push(
            likelihood, new Step(slot.StartMs, slot.EndMs, observation.ContainsAnyExcept(DiscreteEmissions.Absent) ? (byte)1 : (byte)0));
        Emit(sink);
    }

    private void Emit(IRecognitionSink sink)
    {
        Span<double> gamma = stackalloc double[MultimodalModel.Postures.Length];
        while (smoother.TryTake(out var step, gamma))
        {
            var state = Distribution.MostLikely(gamma);
            var (label, confidence) = step.Note == 0 ? (Posture.Unknown, 0) : (MultimodalModel.Postures[state], gamma[state]);
            sink.OnPosture(new LabelledSpan(step.StartMs, step.EndMs, label, (float)confidence));
        }
    }
}
