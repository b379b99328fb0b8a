using System.Text.Json;
using BsnCloud.Domain;
using BsnCloud.Domain.Postures;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Methods.Multimodal;

/// <param name="Group">A row of the paper's Table III, from 1 to 8.</param>
internal sealed record ThresholdModel(int Group, int Version = 1)
{
    public const int Groups = 8;

    private static readonly (float Moderate, float High, float Rssi, float Arm, float Ankle)[] Table =
    [
        (5, 20, 80, 460, 470), (5, 30, 70, 470, 480), (8, 30, 80, 480, 490), (8, 30, 90, 490, 500),
        (8, 30, 100, 500, 510), (8, 30, 110, 510, 520), (8, 30, 120, 520, 530), (8, 30, 130, 530, 540),
    ];

    public static ThresholdModel Default { get; } = new(4);

    public int Group { get; } = Group is >= 1 and <= Groups
        ? Group
        : throw new InputException($"The threshold group must be from 1 to {Groups}.");

    public static ThresholdModel Read(byte[] data) => ModelJson.Read<ThresholdModel>(data, model => model.Version);

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, ModelJson.Options);

    /// <summary>The flow chart of Figure 5. It stops at the first question that an absent modality cannot answer.</summary>
    public string Classify(Modalities slot)
    {
        var limits = Table[Group - 1];
        return float.IsNaN(slot.Activity) ? Posture.Unknown
            : slot.Activity > limits.High ? Posture.Running
            : slot.Activity > limits.Moderate ? Posture.Walking
            : float.IsNaN(slot.Proximity) ? Posture.Unknown
            : slot.Proximity > limits.Rssi ? Posture.Standing
            : float.IsNaN(slot.Arm) ? Posture.Unknown
            : slot.Arm > limits.Arm ? Posture.Lying
            : float.IsNaN(slot.Ankle) ? Posture.Unknown
            : slot.Ankle > limits.Ankle ? Posture.Reclining
            : Posture.Sitting;
    }
}

/// <summary>The baseline that Quwaider and Biswas measure their HMM against.</summary>
internal sealed class ThresholdDecoder(ThresholdModel model) : ModalityStage(SlotMs)
{
    public const int SlotMs = 2_000;

    /// <summary>A threshold has no probability to offer.</summary>
    private const float Confidence = 0.5f;

    public override IReadOnlyList<string> Missing(BodySignal signal) => Absent(signal);

    protected override void OnSlot(Modalities slot, IRecognitionSink sink)
    {
        var posture = model.Classify(slot);
        sink.OnPosture(new LabelledSpan(slot.StartMs, slot.EndMs, posture, posture == Posture.Unknown ? 0 : Confidence));
    }
}
