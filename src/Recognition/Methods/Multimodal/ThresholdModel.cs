using System.Text.Json;
using BsnCloud.Domain;
using BsnCloud.Domain.Postures;

namespace BsnCloud.Recognition.Methods.Multimodal;

/// <param name="Group">A row of Quwaider and Biswas's Table III, from 1 to 8.</param>
internal sealed record ThresholdModel(int Group, int Version = 1)
{
    public const int Groups = 8;

    private static readonly Thresholds[] Table =
    [
        new(ModerateActivity: 5, HighActivity: 20, Proximity: 80, Arm: 460, Ankle: 470),
        new(ModerateActivity: 5, HighActivity: 30, Proximity: 70, Arm: 470, Ankle: 480),
        new(ModerateActivity: 8, HighActivity: 30, Proximity: 80, Arm: 480, Ankle: 490),
        new(ModerateActivity: 8, HighActivity: 30, Proximity: 90, Arm: 490, Ankle: 500),
        new(ModerateActivity: 8, HighActivity: 30, Proximity: 100, Arm: 500, Ankle: 510),
        new(ModerateActivity: 8, HighActivity: 30, Proximity: 110, Arm: 510, Ankle: 520),
        new(ModerateActivity: 8, HighActivity: 30, Proximity: 120, Arm: 520, Ankle: 530),
        new(ModerateActivity: 8, HighActivity: 30, Proximity: 130, Arm: 530, Ankle: 540),
    ];

    public static ThresholdModel Default { get; } = new(Group: 4);

    public int Group { get; } = Checked(Group);

    public static ThresholdModel Read(byte[] data) => ModelJson.Read<ThresholdModel>(data, model => model.Version);

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, ModelJson.Options);

    /// <summary>The flow chart of Figure 5, from the top. It stops at the first question that an absent modality cannot answer.</summary>
    public string Classify(Modalities slot)
    {
        var limits = Table[Group - 1];
        return slot switch
        {
            { Activity: Modalities.Absent } => Posture.Unknown,
            _ when slot.Activity > limits.HighActivity => Posture.Running,
            _ when slot.Activity > limits.ModerateActivity => Posture.Walking,
            { Proximity: Modalities.Absent } => Posture.Unknown,
            _ when slot.Proximity > limits.Proximity => Posture.Standing,
            { Arm: Modalities.Absent } => Posture.Unknown,
            _ when slot.Arm > limits.Arm => Posture.Lying,
            { Ankle: Modalities.Absent } => Posture.Unknown,
            _ when slot.Ankle > limits.Ankle => Posture.Reclining,
            _ => Posture.Sitting,
        };
    }

    private static int Checked(int group)
    {
        if (group is < 1 or > Groups)
        {
            throw new InputException($"The threshold group must be from 1 to {Groups}.");
        }

        return group;
    }

    private readonly record struct Thresholds(float ModerateActivity, float HighActivity, float Proximity, float Arm, float Ankle);
}
