using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using BsnCloud.Domain.Body;
using BsnCloud.Recognition;

namespace BsnCloud.Evaluation;

/// <summary>Runs a recognizer over trials as the service would, and adds up the scores of as many runs as it is given.</summary>
public sealed class Evaluator
{
    private static readonly string[] TrunkNodes = ["waist", "chest"];

    private readonly ConcurrentDictionary<string, PostureScore> postures = new();
    private readonly ConcurrentDictionary<string, FallScore> falls = new();

    public bool ScoresPostures { get; init; } = true;

    public bool ScoresFalls { get; init; } = true;

    public IReadOnlyList<PostureScore> Postures =>
        [.. postures.Values.Where(score => score.TotalMs > 0).OrderBy(score => score.Name, StringComparer.Ordinal)];

    public IReadOnlyList<FallScore> Falls => [.. falls.Values.OrderBy(score => score.Name, StringComparer.Ordinal)];

    /// <summary>Over every fall-free recording with a chest or waist node; one with both counts once for each.</summary>
    public double FalseAlertsPerDay => 24 * Falls.Sum(score => score.FalseAlerts) / Falls.Sum(score => score.FallFreeHours);

    /// <param name="onTrials">Called from any thread with the number of trials that have just been finished.</param>
    public void Run(IEnumerable<Trial> trials, RecognizerSettings settings, Action<int>? onTrials = null)
    {
        try
        {
            Parallel.ForEach(
                Partitioner.Create(trials.GroupBy(trial => (trial.Set, trial.Person)), EnumerablePartitionerOptions.NoBuffering),
                new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount },
                person =>
                {
                    ScorePostures([.. person], settings);
                    ScoreFalls(person, settings);
                    onTrials?.Invoke(person.Count());
                });
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }

    private void ScorePostures(IReadOnlyList<Trial> trials, RecognizerSettings settings)
    {
        foreach (var task in ScoresPostures ? PostureTask.For(trials[0].Set) : [])
        {
            foreach (var recording in task.Recordings(trials))
            {
                var timeline = Timeline.Of(
                    recording.Frames, task.Turned ? settings with { Layout = new BodyLayout("auto", []) } : settings);
                postures.GetOrAdd(task.Name, name => new(name)).Add(recording.Labels, timeline.Postures, task.Classes, task.ScoredFromMs);
            }
        }
    }

    private void ScoreFalls(IEnumerable<Trial> trials, RecognizerSettings settings)
    {
        foreach (var (trial, node) in trials.Where(_ => ScoresFalls).SelectMany(trial => TrunkNodes.Select(node => (trial, node))))
        {
            if (trial.Content.Keeping([node]) is { Frames.Count: > 0 } recording)
            {
                falls.GetOrAdd($"{trial.Set}, {node}", name => new(name))
                    .Add(trial, Timeline.Of(recording.Frames, settings).Falls, recording.DurationMs);
            }
        }
    }
}
