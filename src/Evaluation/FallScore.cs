using BsnCloud.Domain.Alerts;

namespace BsnCloud.Evaluation;

/// <summary>Fall alerts on one set with one node, trial by trial.</summary>
public sealed class FallScore(string name)
{
    private const long PromptMs = 3_000;

    private readonly List<Result> results = [];

    public string Name => name;

    /// <summary>Missed falls, and other trials with an alert.</summary>
    public IEnumerable<Trial> Errors => results.Where(result => result.HasAlert != result.Trial.IsFall).Select(result => result.Trial);

    internal int Falls => WithFall.Count();

    internal int Found => WithFall.Count(result => result.HasAlert);

    /// <summary>Falls that raised more than one alert.</summary>
    internal int Doubled => WithFall.Count(result => result.Alerts.Count > 1);

    internal int Others => FallFree.Count();

    internal int OthersWithAlert => FallFree.Count(result => result.HasAlert);

    internal int FalseAlerts => FallFree.Sum(result => result.Alerts.Count);

    internal double FallFreeHours => (double)FallFree.Sum(result => result.DurationMs) / TimeSpan.MillisecondsPerHour;

    /// <summary>The share of the falls found that were decided within 3 s of their impact.</summary>
    internal double PromptShare => (double)DelaysMs.Count(ms => ms <= PromptMs) / Found;

    internal double MedianDelaySeconds => DelaysMs.Order().ElementAtOrDefault(Found / 2) / 1000.0;

    private IEnumerable<Result> WithFall => results.Where(result => result.Trial.IsFall);

    private IEnumerable<Result> FallFree => results.Where(result => !result.Trial.IsFall);

    private IEnumerable<long> DelaysMs => WithFall.Where(result => result.HasAlert).Select(result => result.FirstDelayMs);

    /// <summary>Safe from several threads.</summary>
    internal void Add(Trial trial, IReadOnlyList<Fall> alerts, long durationMs)
    {
        lock (results)
        {
            results.Add(new Result(trial, alerts, durationMs));
        }
    }

    private sealed record Result(Trial Trial, IReadOnlyList<Fall> Alerts, long DurationMs)
    {
        public bool HasAlert => Alerts.Count > 0;

        public long FirstDelayMs => Alerts[0].DecidedAt.MsSince(Alerts[0].At);
    }
}
