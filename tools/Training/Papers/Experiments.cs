using BsnCloud.Domain.Postures;
using BsnCloud.Evaluation;
using BsnCloud.Recognition;
using BsnCloud.Simulation.People;

namespace BsnCloud.Training.Papers;

/// <summary>Repeats each paper's experiments, on real recordings where the corpus has any that fit, and else on the simulator.</summary>
internal static class Experiments
{
    public static void Run(IReadOnlyList<Trial> corpus)
    {
        var sets = corpus.ToLookup(trial => trial.Set);
        List<List<Trial>> People(string set) => [.. sets[set].GroupBy(trial => trial.Person).Select(person => person.ToList())];
        MultimodalExperiments.OnSimulator();
        MultimodalExperiments.OnRealData(sets["arem"].ToList(), People("dsa"));
        LayeredExperiments.OnRealData(People("dsa"));
        LayeredExperiments.OnSimulator();
        SegmentationExperiment.Run(sets["hapt"]);
        WaveletExperiment.Run(People("selfback"));
        TiltExperiment.Run(sets["ozdemir"].ToList());
        Comparison.Run(People("dsa"));
    }

    public static void Table(string[] header, IEnumerable<string[]> rows) => EvaluationReport.WriteTable(Console.Out, header, rows);

    /// <summary>
    /// Acts out the activities, each for its seconds, and labels the time as prescribed: transitions count for what follows.
    /// </summary>
    public static LabelledFrames Act(SimulatedPerson person, IEnumerable<(string Activity, int Seconds)> script, long startMs = 0)
    {
        var (frames, labels) = (new List<Domain.Frames.Frame>(), new List<LabelledSpan>());
        foreach (var (activity, seconds) in script)
        {
            person.Activity = activity;
            var fromMs = startMs + (frames.Count * 1000L);
            frames.AddRange(Enumerable.Range(0, seconds).Select(second => person.Next(fromMs + (second * 1000L))).ToList());
            Timeline.Append(labels, new LabelledSpan(fromMs, frames[^1].EndMs, activity, 1));
        }

        return new LabelledFrames(frames, labels);
    }

    public static void Add(this PostureScore score, LabelledFrames recording, RecognizerSettings settings, Func<string, string> classes) =>
        score.Add(recording.Labels, Timeline.Of(recording.Frames, settings).Postures, classes);

    /// <summary>Each recording's first or second half, so that training and test are apart in time.</summary>
    public static LabelledFrames Half(this LabelledFrames recording, bool second) =>
        recording with { Frames = [.. recording.Frames.Where(frame => frame.StartMs >= recording.DurationMs / 2 == second)] };
}
