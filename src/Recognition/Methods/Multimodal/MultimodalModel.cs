using System.Text.Json;
using System.Text.Json.Serialization;
using BsnCloud.Domain.Postures;
using BsnCloud.Recognition.Hmm;

namespace BsnCloud.Recognition.Methods.Multimodal;

/// <summary>λ = (A, B, π) of Quwaider and Biswas (equation 4), over their <see cref="ObservationWindows"/>.</summary>
/// <param name="Granularity">M, from 9 to 15.</param>
/// <param name="B">For each modality, a row of window probabilities a posture.</param>
internal sealed record MultimodalModel(int Granularity, double[][] B, int Version = 1)
{
    public const int PaperSlotMs = 20_000;
    public const int LiveSlotMs = 1_000;
    public const int DefaultGranularity = 15;

    /// <summary>SIT, REC, DWN, STD, WLK and RUN.</summary>
    public static readonly string[] Postures =
        [Posture.Sitting, Posture.Reclining, Posture.Lying, Posture.Standing, Posture.Walking, Posture.Running];

    /// <summary>π of equation 3.</summary>
    private static readonly double[] PaperInitial = [0, 0, 0, 1, 0, 0];

    /// <summary>A of equation 1.</summary>
    private static readonly double[] PaperTransitions =
    [
        0.5, 0.2, 0.1, 0.2, 0, 0,
        0.5, 0.5, 0, 0, 0, 0,
        0.2, 0, 0.5, 0.3, 0, 0,
        0.3, 0, 0.1, 0.4, 0.1, 0.1,
        0.1, 0, 0.1, 0.2, 0.4, 0.2,
        0, 0, 0.1, 0.2, 0.3, 0.4,
    ];

    public static MultimodalModel Default { get; } = Uncalibrated(DefaultGranularity);

    /// <summary>The paper's A and π, for its 20 s slots.</summary>
    public static MarkovChain PaperChain { get; } = new(PaperInitial, PaperTransitions);

    /// <summary>The same jumps spread over one-second slots. A live person may start in any posture.</summary>
    public static MarkovChain LiveChain { get; } = MarkovChain.StartingAnywhere(Postures.Length, LiveTransitions());

    [JsonIgnore]
    public DiscreteEmissions Emissions => field ??= new DiscreteEmissions(Postures.Length, B);

    private float[][] Boundaries => field ??= ObservationWindows.Boundaries(Granularity);

    public static MultimodalModel Read(byte[] data) => ModelJson.Read<MultimodalModel>(data, model => model.Version);

    public static MultimodalModel Uncalibrated(int granularity) => new(granularity, ObservationWindows.UncalibratedB(granularity));

    /// <summary>The index in <see cref="Postures"/> that a label counts as; -1 for none.</summary>
    public static int StateOf(string? label)
    {
        var posture = label switch
        {
            Posture.StairsUp or Posture.StairsDown => Posture.Walking,
            _ when Posture.IsLying(label) => Posture.Lying,
            _ => label,
        };
        return Array.IndexOf(Postures, posture);
    }

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, ModelJson.Options);

    /// <summary>The observation vector O, as the index of the one bit that is set in each sub-vector.</summary>
    public void Observe(Modalities slot, Span<byte> observation)
    {
        for (var modality = 0; modality < Modalities.Count; modality++)
        {
            var reading = slot[(Modality)modality];
            observation[modality] = Modalities.IsAbsent(reading)
                ? DiscreteEmissions.Absent
                : DiscreteEmissions.WindowOf(reading, Boundaries[modality]);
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
    public FittedHmm SelfCalibrated(MarkovChain chain, IEnumerable<IReadOnlyList<Modalities>> sequences, double priorWeight)
    {
        var training = new BaumWelch { FixTransitions = true, FixInitial = true, PriorWeight = priorWeight };
        return training.Fit(chain, Emissions, [.. sequences.Select(Observe)]);
    }

    /// <summary>A live slot makes the paper's jump once in twenty times, and else stays where it is.</summary>
    private static double[] LiveTransitions()
    {
        const double shareOfPaperSlot = (double)LiveSlotMs / PaperSlotMs;
        var transitions = new double[PaperTransitions.Length];
        for (var from = 0; from < Postures.Length; from++)
        {
            for (var to = 0; to < Postures.Length; to++)
            {
                var cell = (from * Postures.Length) + to;
                var withoutJump = from == to ? 1.0 : 0.0;
                transitions[cell] = double.Lerp(withoutJump, PaperTransitions[cell], shareOfPaperSlot);
            }
        }

        return transitions;
    }
}
