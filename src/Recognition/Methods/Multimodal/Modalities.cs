using BsnCloud.Domain.Time;

namespace BsnCloud.Recognition.Methods.Multimodal;

/// <summary>The streams of an observation, in the order of a model's B.</summary>
internal enum Modality
{
    Activity,
    Proximity,
    Arm,
    Ankle,
    Thigh,
}

/// <summary>One slot's readings in the units of Quwaider and Biswas; NaN for a modality that is absent.</summary>
/// <param name="Activity">C: the thigh's mean change from one 20 Hz sample to the next. Tells rest, walking and running apart.</param>
/// <param name="Proximity">X: the mean over all links. Higher is further apart, which tells standing from sitting.</param>
/// <param name="Arm">R: 460 when vertical, 520 when level. Tells lying from sitting and reclining.</param>
/// <param name="Ankle">K, likewise. Tells reclining from sitting.</param>
/// <param name="Thigh">The thigh's orientation, which stands in for K when no ankle node is worn.</param>
internal readonly record struct Modalities(
    MeasuredTime Start, MeasuredTime End, float Activity, float Proximity, float Arm, float Ankle, float Thigh)
{
    public const int Count = 5;
    public const float Absent = float.NaN;

    public float this[Modality modality] => modality switch
    {
        Modality.Activity => Activity,
        Modality.Proximity => Proximity,
        Modality.Arm => Arm,
        Modality.Ankle => Ankle,
        _ => Thigh,
    };

    public static bool IsAbsent(float reading) => float.IsNaN(reading);
}
