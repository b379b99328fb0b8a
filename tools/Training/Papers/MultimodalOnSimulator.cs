using BsnCloud.Domain.Postures;
using BsnCloud.Recognition.Hmm;
using BsnCloud.Recognition.Methods.Multimodal;
using BsnCloud.Simulation.People;
using static BsnCloud.Evaluation.MarkdownTable;
using KnownSlots = System.Collections.Generic.List<(BsnCloud.Recognition.Methods.Multimodal.Modalities Slot, int State)>;

namespace BsnCloud.Training.Papers;

/// <summary>The multi-modal paper's protocol: 50 slots of 20 s drawn from A, once to calibrate and once to test.</summary>
internal static class MultimodalOnSimulator
{
    private const int Subjects = 10;
    private const int Slots = 50;
    private const int FirstTestSeed = 100;

    /// <summary>The paper's M.</summary>
    private const int LeastGranularity = 9;
    private const int MostGranularity = 15;
    private const int SelfCalibrationGranularity = 12;

    /// <summary>What rounding may leave of a sum that should be exact.</summary>
    private const double Rounding = 1e-9;

    public static void Run()
    {
        var subjects = Enumerable.Range(0, Subjects).Select(Simulate).ToList();
        CompareWithThresholds(subjects);
        SelfCalibrate(subjects[1].Test, otherSubject: subjects[0]);
    }

    private static Subject Simulate(int index)
    {
        var person = new SimulatedPerson("", seed: index + 1, ["thigh", "upper_arm", "ankle"], rateHz: 20, links: true);
        var calibration = Protocol(person, new Random(index));
        var test = Protocol(person, new Random(FirstTestSeed + index));
        return new Subject(calibration, test);
    }

    private static KnownSlots Protocol(SimulatedPerson person, Random random)
    {
        var states = new List<int> { MultimodalModel.StateOf(Posture.Standing) };
        while (states.Count < Slots)
        {
            states.Add(DrawStateAfter(states[^1], random));
        }

        return person.Perform(states.Select(ActOf)).Observe().KnownSlots(MultimodalModel.PaperSlotMs);
    }

    private static int DrawStateAfter(int state, Random random)
    {
        var next = 0;
        var rest = random.NextDouble() - MultimodalModel.PaperChain[state, next];
        while (rest > Rounding)
        {
            next++;
            rest -= MultimodalModel.PaperChain[state, next];
        }

        return next;
    }

    /// <summary>A simulated person has to lie on some side.</summary>
    private static Act ActOf(int state)
    {
        var posture = MultimodalModel.Postures[state];
        return new Act(posture == Posture.Lying ? Posture.Supine : posture, MultimodalModel.PaperSlotMs / 1000);
    }

    private static void CompareWithThresholds(List<Subject> subjects)
    {
        string[] Row(string name, Func<Subject, double> accuracyOf)
        {
            var shares = subjects.Select(accuracyOf).ToList();
            return [name, Percent(shares.Average()), Percent(shares.Min()), Percent(shares.Max())];
        }

        var groups = Enumerable.Range(1, ThresholdModel.Groups).ToList();
        var rows = groups.ConvertAll(group => Row($"Threshold group {group}", subject => ThresholdAccuracy(group, subject.Test)));
        rows.Add(Row("Each subject's best group", subject => groups.Max(group => ThresholdAccuracy(group, subject.Test))));
        for (var granularity = LeastGranularity; granularity <= MostGranularity; granularity++)
        {
            var model = MultimodalModel.Uncalibrated(granularity);
            rows.Add(Row($"HMM, M = {granularity}", subject => Accuracy(CalibratedOn(subject, model), subject.Test)));
        }

        Write(Console.Out, ["Multi-modal HMM, simulated", "Mean", "Worst subject", "Best"], rows);
    }

    private static void SelfCalibrate(KnownSlots test, Subject otherSubject)
    {
        var shipped = MultimodalModel.Uncalibrated(SelfCalibrationGranularity);
        string[][] rows =
        [
            SelfCalibrationRow("Shipped B", shipped, test),
            SelfCalibrationRow("Another subject's B", CalibratedOn(otherSubject, shipped), test),
            SelfCalibrationRow("Shipped B under noise", UnderNoise(shipped), test),
        ];
        Write(Console.Out, ["Self-calibration, simulated, M = 12", "Log-likelihood", "Iterations", "Right before", "after"], rows);
    }

    private static string[] SelfCalibrationRow(string name, MultimodalModel start, KnownSlots test)
    {
        var fit = start.SelfCalibrated(MultimodalModel.PaperChain, [test.ConvertAll(known => known.Slot)], priorWeight: 0);
        var fitted = new MultimodalModel(SelfCalibrationGranularity, fit.Emissions.ToTables());
        var likelihoods = fit.LogLikelihoods;
        var isRising = likelihoods.Zip(likelihoods.Skip(1)).All(step => step.Second >= step.First - Rounding);
        var course = $"{likelihoods[0]:0} to {likelihoods[^1]:0}, {(isRising ? "rising" : "NOT RISING")}";
        return [name, course, $"{fit.Iterations}", Percent(Accuracy(start, test)), Percent(Accuracy(fitted, test))];
    }

    private static MultimodalModel CalibratedOn(Subject subject, MultimodalModel model) =>
        model.Calibrated(subject.Calibration, priorWeight: 1);

    private static MultimodalModel UnderNoise(MultimodalModel model)
    {
        var random = new Random(1);
        var tables = model.Emissions.ToTables().Select(table => table.Select(probability => probability + random.NextDouble()).ToArray());
        return new MultimodalModel(SelfCalibrationGranularity, [.. tables]);
    }

    private static double ThresholdAccuracy(int group, KnownSlots test)
    {
        var model = new ThresholdModel(group);
        return test.ShareThat(known => model.Classify(known.Slot) == MultimodalModel.Postures[known.State]);
    }

    private static double Accuracy(MultimodalModel model, KnownSlots test)
    {
        var likelihoods = model.Emissions.Likelihoods(model.Observe(test.ConvertAll(known => known.Slot)));
        var gamma = new double[likelihoods.Length];
        ForwardBackward.Smooth(MultimodalModel.PaperChain, likelihoods, gamma);
        var decoded = gamma.Chunk(MultimodalModel.Postures.Length).Select(slot => Distribution.MostLikely(slot));
        return decoded.Zip(test).ShareThat(pair => pair.First == pair.Second.State);
    }

    private sealed record Subject(KnownSlots Calibration, KnownSlots Test);
}
