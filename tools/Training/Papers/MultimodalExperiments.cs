using BsnCloud.Domain.Postures;
using BsnCloud.Evaluation;
using BsnCloud.Recognition;
using BsnCloud.Recognition.Hmm;
using BsnCloud.Recognition.Methods.Layered;
using BsnCloud.Recognition.Methods.Multimodal;
using BsnCloud.Recognition.Methods.Personal;
using BsnCloud.Simulation.People;
using static BsnCloud.Evaluation.EvaluationReport;
using Slots = System.Collections.Generic.List<(BsnCloud.Recognition.Methods.Multimodal.Modalities Slot, int State)>;

namespace BsnCloud.Training.Papers;

internal static class MultimodalExperiments
{
    private const int Subjects = 10;

    /// <summary>The paper's protocol: 50 slots of 20 s drawn from A, once to calibrate and once to test.</summary>
    public static void OnSimulator()
    {
        var subjects = Enumerable.Range(1, Subjects).Select(seed =>
            new SimulatedPerson("", seed, ["thigh", "upper_arm", "ankle"], 20, links: true))
            .Select((person, seed) => (Calibration: Protocol(person, new Random(seed)), Test: Protocol(person, new Random(100 + seed))))
            .ToList();
        string[] Row(string name, IEnumerable<double> shares) =>
            shares.ToList() is var all ? [name, Percent(all.Average()), Percent(all.Min()), Percent(all.Max())] : [];
        double Threshold(int group, Slots test) =>
            test.Average(known => new ThresholdModel(group).Classify(known.Slot) == MultimodalModel.Postures[known.State] ? 1.0 : 0);
        var groups = Enumerable.Range(1, ThresholdModel.Groups).ToList();
        Experiments.Table(["Multi-modal HMM, simulated", "Mean", "Worst subject", "Best"],
        [
            .. groups.Select(group => Row($"Threshold group {group}", subjects.Select(subject => Threshold(group, subject.Test)))),
            Row("Each subject's best group", subjects.Select(subject => groups.Max(group => Threshold(group, subject.Test)))),
            .. Enumerable.Range(9, 7).Select(m => Row($"HMM, M = {m}", subjects.Select(subject =>
                Accuracy(MultimodalModel.Uncalibrated(m).Calibrated(subject.Calibration, priorWeight: 1), subject.Test)))),
        ]);

        var (shipped, random, test) = (MultimodalModel.Uncalibrated(12), new Random(1), subjects[1].Test);
        (string Name, MultimodalModel Model)[] starts =
        [
            ("Shipped B", shipped),
            ("Another subject's B", shipped.Calibrated(subjects[0].Calibration, priorWeight: 1)),
            ("Shipped B under noise",
                new(12, [.. shipped.Emissions.ToTables().Select(table => table.Select(p => p + random.NextDouble()).ToArray())])),
        ];
        Experiments.Table(["Self-calibration, simulated, M = 12", "Log-likelihood", "Iterations", "Right before", "after"], starts.Select(start =>
        {
            var fit = start.Model.SelfCalibrated(MultimodalModel.PaperChain, [test.ConvertAll(known => known.Slot)], priorWeight: 0);
            var rising = fit.LogLikelihoods.Zip(fit.LogLikelihoods.Skip(1)).All(pair => pair.Second >= pair.First - 1e-9)
                ? "rising"
                : "NOT RISING";
            return new[]
            {
                start.Name, $"{fit.LogLikelihoods[0]:0} to {fit.LogLikelihoods[^1]:0}, {rising}", $"{fit.Iterations}",
                Percent(Accuracy(start.Model, test)), Percent(Accuracy(new(12, fit.Emissions.ToTables()), test)),
            };
        }));
    }

    public static void OnRealData(List<Trial> arem, List<List<Trial>> dsa)
    {
        var series = arem.Select(trial => trial.Person).Distinct().Order().ToList();
        List<List<Trial>> halves = [.. arem.GroupBy(trial => series.IndexOf(trial.Person) % 2).Select(half => half.ToList())];
        Experiments.Table(["Multi-modal HMM, real, B from the others", "Online", "Offline"],
        [
            ["arem, proximity alone, 4 postures", .. LeaveOneOut(halves)],
            ["dsa, activity and orientation, 5 postures", .. LeaveOneOut(dsa)],
        ]);
    }

    private static string[] LeaveOneOut(List<List<Trial>> groups)
    {
        var recordings = groups.ConvertAll(trials => PostureTask.Shuffle(trials.Select(trial => trial.Content), new Random(1)));
        var known = recordings.ConvertAll(recording => TrainingPlan.Observe(recording).KnownSlots(MultimodalModel.LiveSlotMs));
        PostureScore[] scores = [new("online"), new("offline")];
        foreach (var (held, recording) in recordings.Index())
        {
            var model = MultimodalModel.Default.Calibrated(
                known.Where((_, other) => other != held).SelectMany(slots => slots), PersonalTraining.PriorSlots).ToBytes();
            Array.ForEach(scores, score => score.Add(
                recording,
                new RecognizerSettings { Decoder = DecoderName.MultimodalHmm, Model = model, Offline = score.Name == "offline" },
                label => LayeredModel.ActivityOf(label) ?? label));
        }

        return Array.ConvertAll(scores, score => Percent(score.Accuracy));
    }

    private static Slots Protocol(SimulatedPerson person, Random random)
    {
        var states = new List<int> { MultimodalModel.StateOf(Posture.Standing) };
        while (states.Count < 50)
        {
            var (draw, next) = (random.NextDouble(), 0);
            while ((draw -= MultimodalModel.PaperChain[states[^1], next]) > 1e-9)
            {
                next++;
            }

            states.Add(next);
        }

        var script = states.Select(state =>
            (MultimodalModel.Postures[state] == Posture.Lying ? Posture.Supine : MultimodalModel.Postures[state], 20));
        return TrainingPlan.Observe(Experiments.Act(person, script)).KnownSlots(MultimodalModel.PaperSlotMs);
    }

    private static double Accuracy(MultimodalModel model, Slots test)
    {
        var likelihoods = model.Emissions.Likelihoods(model.Observe(test.ConvertAll(known => known.Slot)));
        var gamma = new double[likelihoods.Length];
        ForwardBackward.Smooth(MultimodalModel.PaperChain, likelihoods, gamma);
        return gamma.Chunk(MultimodalModel.Postures.Length).Zip(test).Average(pair =>
            Distribution.MostLikely(pair.First) == pair.Second.State ? 1.0 : 0);
    }
}
