using System.Text.Json;
using System.Text.Json.Serialization;
using BsnCloud.Domain;
using BsnCloud.Domain.Postures;
using BsnCloud.Recognition.Hmm;

namespace BsnCloud.Recognition.Methods.Multimodal;

/// <summary>λ = (A, B, π) of Quwaider and Biswas, with the window boundaries of their Table IV.</summary>
/// <param name="Granularity">M, from 9 to 15.</param>
/// <param name="B">For each modality, a row of window probabilities a posture.</param>
internal sealed record MultimodalModel(int Granularity, double[][] B, int Version = 1)
{
    public const int PaperSlotMs = 20_000;
    public const int LiveSlotMs = 1_000;
    public const int DefaultGranularity = 15;

    /// <summary>SIT, REC, DWN, STD, WLK and RUN.</summary>
    public static readonly string[] Postures = [Posture.Sitting, Posture.Reclining, Posture.Lying, Posture.Standing, Posture.Walking,
        Posture.Running];

    private static readonly double[] PaperInitial = [0, 0, 0, 1, 0, 0];

    private static readonly double[] PaperTransitions =
    [
        0.5, 0.2, 0.1, 0.2, 0, 0,
        0.5, 0.5, 0, 0, 0, 0,
        0.2, 0, 0.5, 0.3, 0, 0,
        0.3, 0, 0.1, 0.4, 0.1, 0.1,
        0.1, 0, 0.1, 0.2, 0.4, 0.2,
        0, 0, 0.1, 0.2, 0.3, 0.4,
    ];

    /// <summary>A posture's typical reading, and the spread around it, as the paper describes them in words. It prints no B.</summary>
    private static readonly (float[] Means, float[] Spreads)[] Typical =
    [
        ([1, 1, 1, 1, 14, 38], [2.5f, 2.5f, 2.5f, 2.5f, 6, 9]),
        ([78, 86, 88, 95, 94, 94], [14, 14, 14, 14, 14, 14]),
        ([468, 480, 522, 464, 465, 470], [12, 12, 12, 12, 12, 14]),
        ([466, 512, 520, 462, 470, 474], [13, 13, 12, 11, 13, 15]),
        ([506, 512, 520, 463, 464, 468], [11, 11, 12, 11, 12, 14]),
    ];

    public static MultimodalModel Default { get; } = Uncalibrated(DefaultGranularity);

    /// <summary>The paper's A and π, for its 20 s slots.</summary>
    public static MarkovChain PaperChain { get; } = new(PaperInitial, PaperTransitions);

    /// <summary>The same jumps spread over one-second slots. A live person may start in any posture.</summary>
    public static MarkovChain LiveChain { get; } = new(
        [1, 1, 1, 1, 1, 1],
        [.. PaperTransitions.Select(
            (a, cell) => double.Lerp(cell % (Postures.Length + 1) == 0 ? 1 : 0, a, (double)LiveSlotMs / PaperSlotMs))]);

    [JsonIgnore]
    public DiscreteEmissions Emissions => field ??= new DiscreteEmissions(Postures.Length, B);

    private float[][] Boundaries => field ??= BoundariesOf(Granularity);

    public static MultimodalModel Read(byte[] data) => ModelJson.Read<MultimodalModel>(data, model => model.Version);

    public static MultimodalModel Uncalibrated(int granularity)
    {
        const double floor = 0.002;
        static double Below(double z) => 1 / (1 + Math.Exp(-1.7 * z));
        return new(granularity, [.. BoundariesOf(granularity).Select((bounds, modality) =>
        {
            float[] edges = [float.NegativeInfinity, .. bounds, float.PositiveInfinity];
            return Typical[modality].Means.Zip(Typical[modality].Spreads)
                .SelectMany(typical => edges.Zip(edges.Skip(1), (low, high) =>
                    floor + Below((high - typical.First) / typical.Second) - Below((low - typical.First) / typical.Second)))
                .ToArray();
        })]);
    }

    /// <summary>The index in <see cref="Postures"/> that a label counts as; -1 for none.</summary>
    public static int StateOf(string? label) =>
        Array.IndexOf(
            Postures, Posture.IsLying(label) ? Posture.Lying : label is Posture.StairsUp or Posture.StairsDown ? Posture.Walking : label);

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, ModelJson.Options);

    /// <summary>The observation vector O, as the index of the one bit that is set in each sub-vector.</summary>
    public void Observe(Modalities slot, Span<byte> observation)
    {
        for (var modality = 0; modality < Modalities.Count; modality++)
        {
            observation[modality] = float.IsNaN(slot[modality])
                ? DiscreteEmissions.Absent
                : DiscreteEmissions.WindowOf(slot[modality], Boundaries[modality]);
        }
    }

    public byte[] Observe(IReadOnlyList<Modalities> slots)
    {
        var observations = new byte[slots.Count * Modalities.Count];
        for (var i = 0; i < slots.Count; i++)
        {
            Observe(slots[i], observations.AsSpan(i * Modalities.Count));
        }

        return observations;
    }

    /// <summary>Observation calibration: B counted from slots whose posture is known.</summary>
    public MultimodalModel Calibrated(IEnumerable<(Modalities Slot, int State)> known, double priorWeight)
    {
        var counts = new EmissionCounts(Emissions);
        foreach (var (slot, state) in known)
        {
            counts.Add(state, Observe([slot]));
        }

        return new(Granularity, counts.Estimate(priorWeight).ToTables());
    }

    /// <summary>Self-calibration: equation A.1 iterated, with A and π fixed.</summary>
    public FittedHmm SelfCalibrated(MarkovChain chain, IEnumerable<IReadOnlyList<Modalities>> sequences, double priorWeight) =>
        new BaumWelch { FixTransitions = true, FixInitial = true, PriorWeight = priorWeight }.Fit(
            chain, Emissions, [.. sequences.Select(Observe)]);

    private static float[][] BoundariesOf(int granularity)
    {
        float[] ankle = granularity >= 14 ? [490, 500] : [500];
        return granularity is < 9 or > 15 ? throw new InputException("The granularity M must be from 9 to 15.") :
        [
            granularity >= 15 ? [8, 30, 40] : [8, 30],
            granularity switch { 9 => [90], 10 => [80, 90], 11 => [70, 80, 90], _ => [70, 80, 90, 100] },
            granularity >= 13 ? [490, 500] : [490],
            ankle,
            [480, 490, 500],
        ];
    }
}
