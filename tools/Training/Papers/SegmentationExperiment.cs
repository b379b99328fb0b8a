using BsnCloud.Domain.Body;
using BsnCloud.Domain.Postures;
using BsnCloud.Evaluation;
using BsnCloud.Recognition;
using BsnCloud.Recognition.Methods.Segmentation;
using BsnCloud.Recognition.Signals;
using static BsnCloud.Evaluation.EvaluationReport;

namespace BsnCloud.Training.Papers;

/// <summary>
/// As in the paper: the distance between labelled and found starts and stops, over the movements that were detected. Only
/// a movement between two labelled rests has known ends: the labels of walks begin and end while the person is walking.
/// </summary>
internal static class SegmentationExperiment
{
    public static void Run(IEnumerable<Trial> trials)
    {
        var usual = SegmentationSettings.Default;
        SegmentationSettings[] variants =
        [
            usual, usual with { Lambda = 1 }, usual with { Lambda = 3 }, usual with { TransientWindow = 20 },
            usual with { LeastLevel = 0.25f }, usual with { LeastLevel = 0.5f }, usual with { LeastLevel = 0.75f },
                usual with { LeastLevel = 1 },
        ];
        Experiments.Table(
            ["Segmentation, real: hapt", "Detected", "Boundary error", "Of the movement's length", "Labelled time right"],
            variants.Distinct().Select(settings => Score(trials, settings)));
    }

    private static string[] Score(IEnumerable<Trial> trials, SegmentationSettings settings)
    {
        var (found, count, time) = (new List<(long DurationMs, long ErrorMs)>(), 0, new PostureScore(""));
        foreach (var (frames, labels) in trials.Select(trial => trial.Content))
        {
            var timeline = new Timeline();
            new TickDriver(BodyLayout.Default, new EnergySegmenter(settings)).Run(frames, timeline);
            time.Add(labels, timeline.Bouts, label => Posture.IsAmbulating(label) || label == Bout.Activity ? Bout.Activity : Bout.Rest);
            foreach (var (before, movement, after) in labels.Zip(labels.Skip(1), labels.Skip(2)))
            {
                if (movement.Label == "transition" && before.EndMs == movement.StartMs && movement.EndMs == after.StartMs)
                {
                    count++;
                    if (timeline.Bouts.FindAll(bout => bout.Label == Bout.Activity && bout.StartMs < movement.EndMs && bout.EndMs > movement.StartMs) is [var first, ..] all)
                    {
                        found.Add((movement.DurationMs,
                            (Math.Abs(first.StartMs - movement.StartMs) + Math.Abs(all[^1].EndMs - movement.EndMs)) / 2));
                    }
                }
            }
        }

        var errorMs = found.Average(movement => movement.ErrorMs);
        return
        [
            $"λ = {settings.Lambda}, ωt = {settings.TransientWindow}, floor {settings.LeastLevel}", $"{found.Count}/{count}",
                $"{errorMs / 1000:0.00} s",
            Percent(errorMs / found.Average(movement => movement.DurationMs)), Percent(time.Accuracy),
        ];
    }
}
