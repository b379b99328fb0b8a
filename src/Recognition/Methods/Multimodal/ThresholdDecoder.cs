using BsnCloud.Domain.Postures;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Methods.Multimodal;

/// <summary>The baseline that Quwaider and Biswas measure their HMM against.</summary>
internal sealed class ThresholdDecoder(ThresholdModel model) : ModalityStage(SlotMs), IPostureDecoder
{
    public const int SlotMs = 2_000;

    /// <summary>A threshold has no probability to offer.</summary>
    private const float Confidence = 0.5f;

    public IReadOnlyList<string> Missing(BodySignal signal) => UnheardSources(signal);

    protected override void OnSlot(Modalities slot, IRecognitionSink sink)
    {
        var posture = model.Classify(slot);
        var confidence = posture == Posture.Unknown ? 0 : Confidence;
        sink.OnPosture(new LabelledSpan(slot.Start, slot.End, posture, confidence));
    }
}
