using BsnCloud.Domain.Postures;
using BsnCloud.Evaluation;
using BsnCloud.Recognition;
using static BsnCloud.Evaluation.EvaluationReport;

namespace BsnCloud.Training.Papers;

/// <summary>As in the paper: the distance between labelled and found starts and stops, over the movements that were detected.</summary>
internal static class SegmentationExperiment
{
    public static void Run(IEnumerable<Trial> trials)
    {
        var movements = new List<(bool IsTransition, long DurationMs, long? ErrorMs)>();
        var time = new PostureScore("");
        foreach (var recording in trials.Select(trial => trial.Content))
        {
            var bouts = Timeline.Of(recording.Frames).Bouts;
            time.Add(recording.Labels, bouts, label => Posture.IsAmbulating(label) || label == Bout.Activity ? Bout.Activity : Bout.Rest);
            foreach (var label in recording.Labels.Where(label => label.Label == "transition" || Posture.IsAmbulating(label.Label)))
            {
                var found = bouts.FindAll(bout => bout.Label == Bout.Activity && bout.StartMs < label.EndMs && bout.EndMs > label.StartMs);
                var errorMs = found.Count == 0 ? (long?)null : (Math.Abs(found[0].StartMs - label.StartMs) + Math.Abs(found[^1].EndMs - label.EndMs)) / 2;
                movements.Add((label.Label == "transition", label.DurationMs, errorMs));
            }
        }

        Experiments.Table(["Segmentation, real: hapt", "Detected", "Boundary error", "Of the movement's length"], movements.GroupBy(movement => movement.IsTransition).Select(kind =>
        {
            var found = kind.Where(movement => movement.ErrorMs is not null).ToList();
            var errorMs = found.Average(movement => movement.ErrorMs!.Value);
            return new[] { kind.Key ? "Changes of posture" : "Walks and stairs", $"{found.Count}/{kind.Count()}", $"{errorMs / 1000:0.00} s", Percent(errorMs / found.Average(movement => movement.DurationMs)) };
        }));
        Console.WriteLine($"Labelled time right as activity or rest: {Percent(time.Accuracy)}\n");
    }
}
