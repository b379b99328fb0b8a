using BsnCloud.Domain.Alerts;

namespace BsnCloud.Evaluation;

/// <summary>Fall alerts on one set with one node, trial by trial.</summary>
public sealed class FallScore(string name)
{
    private const long PromptMs = 3_000;

    private readonly List<(Trial Trial, IReadOnlyList<Fall> Alerts, long DurationMs)> trials = [];

    public string Name => name;

    public int Falls => trials.Count(result => result.Trial.IsFall);

    public int Found => trials.Count(result => result.Trial.IsFall && result.Alerts.Count > 0);

    /// <summary>Falls that raised more than one alert.</summary>
    public int Doubled => trials.Count(result => result.Trial.IsFall && result.Alerts.Count > 1);

    public int Others => trials.Count - Falls;

    public int OthersWithAlert => trials.Count(result => !result.Trial.IsFall && result.Alerts.Count > 0);

    public int FalseAlerts => trials.Where(result => !result.Trial.IsFall).Sum(result => result.Alerts.Count);

    public double FallFreeHours => trials.Where(result => !result.Trial.IsFall).Sum(result => result.DurationMs) / 3.6e6;

    /// <summary>The share of the falls found that were decided within 3 s of their impact.</summary>
    public double Prompt => (double)Delays.Count(ms => ms <= PromptMs) / Found;

    public double MedianDelaySeconds => Delays.Order().ElementAtOrDefault(Found / 2) / 1000.0;

    /// <summary>Missed falls, and other trials with an alert.</summary>
    public IEnumerable<Trial> Errors =>
        trials.Where(result => result.Trial.IsFall == (result.Alerts.Count == 0)).Select(result => result.Trial);

    private IEnumerable<long> Delays =>
        trials.Where(result => result.Trial.IsFall && result.Alerts.Count > 0).Select(result =>
            result.Alerts[0].DecidedAtMs - result.Alerts[0].AtMs);

    /// <summary>Safe from several threads.</summary>
    public void Add(Trial trial, IReadOnlyList<Fall> alerts, long durationMs)
    {
        lock (trials)
        {
            trials.Add((trial, alerts, durationMs));
        }
    }
}
