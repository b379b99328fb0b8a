using BsnCloud.Domain;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Recognition.Methods.Layered;
using BsnCloud.Recognition.Methods.Multimodal;
using BsnCloud.Recognition.Methods.Wavelets;
using static System.FormattableString;

namespace BsnCloud.Recognition.Methods.Personal;

/// <param name="Data">For <see cref="RecognizerSettings.Model"/>.</param>
public sealed record TrainedModel(byte[] Data, string Description);

/// <summary>Fits a decoder to one person. What keeps that from working is an <see cref="InputException"/> that says so.</summary>
public static class PersonalTraining
{
    /// <summary>The shipped B counts as this many seconds of each posture.</summary>
    internal const double PriorSlots = 3;
    private const int LeastSlotsUnlabelled = 120;

    /// <param name="parameter">M for <c>multimodal-hmm</c>, the group for <c>threshold</c>, k for <c>wavelet</c>; null for the
    /// usual.</param>
    public static TrainedModel Train(RecognizerSettings settings, IEnumerable<Frame> frames, IReadOnlyList<LabelledSpan> labels,
        int? parameter = null)
    {
        var seen = new Observations(settings, frames, labels);
        return settings.Decoder switch
        {
            DecoderName.MultimodalHmm => Calibrate(seen, parameter ?? MultimodalModel.DefaultGranularity),
            DecoderName.Threshold => parameter is { } group
                ? new(new ThresholdModel(group).ToBytes(), Invariant($"Threshold group {group}"))
                : ChooseGroup(seen),
            DecoderName.LayeredHmm => Individualize(settings.Models.Layered, seen.Units()),
            DecoderName.Wavelet => TrainWavelet([.. seen.Cycles().Select(cycle => cycle.Example)], parameter),
            _ => throw new InputException(
                $"The decoder {settings.Decoder} is not trained per person. Choose multimodal-hmm, threshold, layered-hmm or wavelet."),
        };
    }

    /// <summary>Baum-Welch on B, from the person's present model when it has the same granularity.</summary>
    public static TrainedModel SelfCalibrate(RecognizerSettings settings, IEnumerable<Frame> frames, int? granularity = null)
    {
        if (settings.Decoder != DecoderName.MultimodalHmm)
        {
            throw new InputException("Only the decoder multimodal-hmm calibrates itself.");
        }

        var start = settings.Model is { } own ? MultimodalModel.Read(own) : MultimodalModel.Default;
        start = granularity is { } wanted && wanted != start.Granularity ? MultimodalModel.Uncalibrated(wanted) : start;
        var runs = new List<List<Modalities>>();
        foreach (var slot in new Observations(settings, frames, []).Slots(MultimodalModel.LiveSlotMs))
        {
            runs.AddRange(runs.Count > 0 && runs[^1][^1].EndMs == slot.StartMs ? [] : [[]]);
            runs[^1].Add(slot);
        }

        var seconds = runs.Sum(run => run.Count);
        var fit = seconds >= LeastSlotsUnlabelled
            ? start.SelfCalibrated(MultimodalModel.LiveChain, runs, PriorSlots)
            : throw new InputException(
                $"Self-calibration needs at least {LeastSlotsUnlabelled} seconds of signal; the range holds {seconds}.");
        return new(
            new MultimodalModel(start.Granularity, fit.Emissions.ToTables()).ToBytes(),
            Invariant(
                $"Self-calibrated on {seconds} s with M = {start.Granularity}: log-likelihood {fit.LogLikelihoods[0]:0} to {fit.LogLikelihoods[^1]:0} in {fit.Iterations} iterations"));
    }

    private static TrainedModel Calibrate(Observations seen, int granularity)
    {
        var known = Some(seen.KnownSlots(MultimodalModel.LiveSlotMs));
        var model = MultimodalModel.Uncalibrated(granularity).Calibrated(known, PriorSlots);
        return new(model.ToBytes(), Invariant($"Calibrated on {known.Count} labelled seconds with M = {granularity}"));
    }

    private static TrainedModel ChooseGroup(Observations seen)
    {
        var known = Some(seen.KnownSlots(ThresholdDecoder.SlotMs));
        var (best, right) = Enumerable.Range(1, ThresholdModel.Groups).Select(group => new ThresholdModel(group))
            .Select(model => (model, Right: known.Count(pair => model.Classify(pair.Slot) == MultimodalModel.Postures[pair.State])))
            .MaxBy(pair => pair.Right);
        return new(best.ToBytes(), Invariant($"Threshold group {best.Group}, right on {right} of {known.Count} labelled slots"));
    }

    private static TrainedModel Individualize(LayeredModel shipped, List<LabelledUnit> units)
    {
        units = Some(units.FindAll(unit =>
            unit.Activities.Any(activity => activity is not null) && unit.Unit.Symbols.Any(site => site.Min() < byte.MaxValue)));
        var model = shipped.WithBottomRetrained(units).WithNewActivities(units);
        var added = model.Activities.Except(shipped.Activities).ToList();
        return new(model.ToBytes(),
            Invariant($"Bottom layer retrained on {units.Count} units{(added.Count > 0 ? "; added " : "")}{string.Join(", ", added)}"));
    }

    private static TrainedModel TrainWavelet(List<WaveletExample> cycles, int? k)
    {
        var postures = cycles.Select(cycle => cycle.Posture).Distinct().Order(StringComparer.Ordinal).ToList();
        return postures.Count < 2
            ? throw new InputException(
                "The wavelet decoder needs at least two postures, each labelled for 13 seconds or more in one piece, with a thigh node.")
            : new(WaveletModel.Train(cycles, k).ToBytes(),
                Invariant($"{(k > 0 ? $"{k} nearest" : "Class means")} of {cycles.Count} cycles: {string.Join(", ", postures)}"));
    }

    private static List<T> Some<T>(List<T> labelled) =>
        labelled.Count > 0
            ? labelled
            : throw new InputException("No label that this decoder knows covers signal from its nodes in the range.");
}
