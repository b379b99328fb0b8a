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

    /// <param name="parameter">
    /// M for <c>multimodal-hmm</c>, the group for <c>threshold</c>, k for <c>wavelet</c>; null for the usual.
    /// </param>
    public static TrainedModel Train(
        RecognizerSettings settings, IEnumerable<Frame> frames, IReadOnlyList<LabelledSpan> labels, int? parameter = null)
    {
        var seen = new Observations(settings, frames, labels);
        return settings.Decoder switch
        {
            DecoderName.MultimodalHmm => Calibrate(seen, parameter ?? MultimodalModel.DefaultGranularity),
            DecoderName.Threshold when parameter is { } group => UseGroup(group),
            DecoderName.Threshold => ChooseGroup(seen),
            DecoderName.LayeredHmm => Individualize(settings.Models.Layered, seen),
            DecoderName.Wavelet => TrainWavelet(seen, parameter),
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
        if (granularity is { } wanted && wanted != start.Granularity)
        {
            start = MultimodalModel.Uncalibrated(wanted);
        }

        var slots = new Observations(settings, frames, labels: []).Slots(MultimodalModel.LiveSlotMs);
        var seconds = slots.Count;
        if (seconds < LeastSlotsUnlabelled)
        {
            throw new InputException(
                $"Self-calibration needs at least {LeastSlotsUnlabelled} seconds of signal; the range holds {seconds}.");
        }

        var fit = start.SelfCalibrated(MultimodalModel.LiveChain, UnbrokenRuns(slots), PriorSlots);
        var model = new MultimodalModel(start.Granularity, fit.Emissions.ToTables());
        var gain = Invariant($"log-likelihood {fit.LogLikelihoods[0]:0} to {fit.LogLikelihoods[^1]:0} in {fit.Iterations} iterations");
        return new TrainedModel(model.ToBytes(), Invariant($"Self-calibrated on {seconds} s with M = {start.Granularity}: {gain}"));
    }

    private static List<List<Modalities>> UnbrokenRuns(List<Modalities> slots)
    {
        var runs = new List<List<Modalities>>();
        for (var i = 0; i < slots.Count; i++)
        {
            if (i == 0 || slots[i].Start != slots[i - 1].End)
            {
                runs.Add([]);
            }

            runs[^1].Add(slots[i]);
        }

        return runs;
    }

    private static TrainedModel Calibrate(Observations seen, int granularity)
    {
        var known = seen.KnownSlots(MultimodalModel.LiveSlotMs);
        RequireAny(known.Count);
        var model = MultimodalModel.Uncalibrated(granularity).Calibrated(known, PriorSlots);
        return new TrainedModel(model.ToBytes(), Invariant($"Calibrated on {known.Count} labelled seconds with M = {granularity}"));
    }

    private static TrainedModel UseGroup(int group) => new(new ThresholdModel(group).ToBytes(), Invariant($"Threshold group {group}"));

    private static TrainedModel ChooseGroup(Observations seen)
    {
        var known = seen.KnownSlots(ThresholdDecoder.SlotMs);
        RequireAny(known.Count);
        int RightWith(ThresholdModel model) => known.Count(pair => model.Classify(pair.Slot) == MultimodalModel.Postures[pair.State]);

        var bestGroup = Enumerable.Range(1, ThresholdModel.Groups).MaxBy(group => RightWith(new ThresholdModel(group)));
        var best = new ThresholdModel(bestGroup);
        var description = Invariant($"Threshold group {bestGroup}, right on {RightWith(best)} of {known.Count} labelled slots");
        return new TrainedModel(best.ToBytes(), description);
    }

    private static TrainedModel Individualize(LayeredModel shipped, Observations seen)
    {
        var units = seen.Units().FindAll(HasLabelAndSamples);
        RequireAny(units.Count);
        var model = shipped.WithBottomRetrained(units).WithNewActivities(units);
        var description = Invariant($"Bottom layer retrained on {units.Count} units");
        var added = model.Activities.Except(shipped.Activities).ToList();
        if (added.Count > 0)
        {
            description += $"; added {string.Join(", ", added)}";
        }

        return new TrainedModel(model.ToBytes(), description);
    }

    private static bool HasLabelAndSamples(LabelledUnit labelled) =>
        labelled.Activities.Any(activity => activity is not null) && labelled.Unit.HasAnySymbols();

    private static TrainedModel TrainWavelet(Observations seen, int? k)
    {
        var cycles = seen.Cycles().ConvertAll(cycle => cycle.Example);
        var postures = new SortedSet<string>(cycles.Select(cycle => cycle.Posture), StringComparer.Ordinal);
        if (postures.Count < 2)
        {
            throw new InputException(
                "The wavelet decoder needs at least two postures, each labelled for 13 seconds or more in one piece, with a thigh node.");
        }

        var model = WaveletModel.Train(cycles, k);
        var method = k > 0 ? $"{k} nearest" : "Class means";
        return new TrainedModel(model.ToBytes(), Invariant($"{method} of {cycles.Count} cycles: {string.Join(", ", postures)}"));
    }

    private static void RequireAny(int labelled)
    {
        if (labelled == 0)
        {
            throw new InputException("No label that this decoder knows covers signal from its nodes in the range.");
        }
    }
}
