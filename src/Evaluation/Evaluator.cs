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

    public bool HasScores => Postures.Count > 0 || Falls.Count > 0;

    public IReadOnlyList<FallScore> Falls => [.. falls.Values.OrderBy(score => score.Name, StringComparer.Ordinal)];

    internal IReadOnlyList<PostureScore> Postures =>
        [.. postures.Values.Where(score => score.TotalMs > 0).OrderBy(score => score.Name, StringComparer.Ordinal)];

    internal int FalseAlerts => Falls.Sum(score => score.FalseAlerts);

    /// <summary>Of every fall-free recording with a chest or waist node; one with both counts once for each.</summary>
    internal double FallFreeHours => Falls.Sum(score => score.FallFreeHours);

    internal double FalseAlertsPerDay => TimeSpan.HoursPerDay * FalseAlerts / FallFreeHours;

    /// <param name="progress">Called from any thread with the share of the trials that is done.</param>
    public void Run(IReadOnlyList<Trial> trials, RecognizerSettings settings, Action<double>? progress = null)
    {
        var people = trials.GroupBy(trial => (trial.Set, trial.Person)).Select(person => person.ToList());
        var oneAtATime = Partitioner.Create(people, EnumerablePartitionerOptions.NoBuffering);
        var onEveryCore = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount };
        var done = 0;
        try
        {
            Parallel.ForEach(oneAtATime, onEveryCore, person =>
            {
                Score(person, settings);
                var doneByNow = Interlocked.Add(ref done, person.Count);
                progress?.Invoke((double)doneByNow / trials.Count);
            });
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }

    private void Score(List<Trial> person, RecognizerSettings settings)
    {
        if (ScoresPostures)
        {
            foreach (var task in PostureTask.For(person[0].Set))
            {
                ScorePostures(task, person, settings);
            }
        }

        if (ScoresFalls)
        {
            foreach (var trial in person)
            {
                ScoreFalls(trial, settings);
            }
        }
    }

    private void ScorePostures(PostureTask task, List<Trial> person, RecognizerSettings settings)
    {
        if (task.Turned)
        {
            settings = settings with { Layout = new BodyLayout("auto", []) };
        }

        foreach (var recording in task.Recordings(person))
        {
            var timeline = Timeline.Of(recording.Frames, settings);
            var score = postures.GetOrAdd(task.Name, name => new PostureScore(name));
            score.Add(recording.Labels, timeline.Postures, task.ClassOf, task.ScoredFrom);
        }
    }

    private void ScoreFalls(Trial trial, RecognizerSettings settings)
    {
        foreach (var node in TrunkNodes)
        {
            var recording = trial.Content.Keeping([node]);
            if (recording.Frames.Count > 0)
            {
                var score = falls.GetOrAdd($"{trial.Set}, {node}", name => new FallScore(name));
                var timeline = Timeline.Of(recording.Frames, settings);
                score.Add(trial, timeline.Falls, recording.DurationMs);
            }
        }
    }
}
