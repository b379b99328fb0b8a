using BsnCloud.Domain.Body;
using BsnCloud.Domain.Postures;
using BsnCloud.Evaluation;
using BsnCloud.Recognition;
using BsnCloud.Recognition.Methods.Segmentation;
using BsnCloud.Recognition.Signals;
using static BsnCloud.Evaluation.MarkdownTable;

namespace BsnCloud.Training.Papers;

/// <summary>
/// As in the paper: the distance between labelled and found starts and stops, over the movements that were detected. Only
/// a movement between two labelled rests has known ends: the labels of walks begin and end while the person is walking.
/// </summary>
internal static class SegmentationExperiment
{
    public static void Run(List<Trial> trials)
    {
        var usual = SegmentationSettings.Default;
        SegmentationSettings[] variants =
        [
            usual,
            usual with { Lambda = 1 },
            usual with { Lambda = 3 },
            usual with { TransientWindow = 20 },
            usual with { LeastLevel = 0.25f },
            usual with { LeastLevel = 0.5f },
            usual with { LeastLevel = 0.75f },
            usual with { LeastLevel = 1 },
        ];
        string[] header = ["Segmentation, real: hapt", "Detected", "Boundary error", "Of the movement's length", "Labelled time right"];
        Write(Console.Out, header, variants.Distinct().Select(settings => Row(trials, settings)));
    }

    private static string[] Row(List<Trial> trials, SegmentationSettings settings)
    {
        var time = new PostureScore("");
        var movements = new List<Movement>();
        foreach (var recording in trials.Select(trial => trial.Content))
        {
            var timeline = new Timeline();
            new TickDriver(BodyLayout.Default, new EnergySegmenter(settings)).Run(recording.Frames, timeline);
            time.Add(recording.Labels, timeline.Bouts, ActivityOrRest);
            movements.AddRange(WithKnownEnds(recording.Labels).Select(label => new Movement(label, ActivityDuring(label, timeline))));
        }

        var detected = movements.FindAll(movement => movement.Found.Count > 0);
        var errorMs = detected.Average(movement => movement.BoundaryErrorMs);
        return
        [
            $"λ = {settings.Lambda}, ωt = {settings.TransientWindow}, floor {settings.LeastLevel}",
            $"{detected.Count}/{movements.Count}",
            $"{errorMs / 1000:0.00} s",
            Percent(errorMs / detected.Average(movement => movement.Label.DurationMs)),
            Percent(time.Accuracy),
        ];
    }

    private static string ActivityOrRest(string label) => Posture.IsAmbulating(label) || label == Bout.Activity ? Bout.Activity : Bout.Rest;

    private static IEnumerable<LabelledSpan> WithKnownEnds(IReadOnlyList<LabelledSpan> labels)
    {
        for (var i = 1; i < labels.Count - 1; i++)
        {
            var touchesBoth = labels[i - 1].End == labels[i].Start && labels[i].End == labels[i + 1].Start;
            if (labels[i].Label == LabelledFrames.Transition && touchesBoth)
            {
                yield return labels[i];
            }
        }
    }

    private static List<LabelledSpan> ActivityDuring(LabelledSpan label, Timeline timeline) =>
        timeline.Bouts.FindAll(bout => bout.Label == Bout.Activity && bout.Start < label.End && bout.End > label.Start);

    private sealed record Movement(LabelledSpan Label, List<LabelledSpan> Found)
    {
        /// <summary>The mean of the errors at the start and at the end.</summary>
        public long BoundaryErrorMs => (Math.Abs(Found[0].Start.MsSince(Label.Start)) + Math.Abs(Found[^1].End.MsSince(Label.End))) / 2;
    }
}
