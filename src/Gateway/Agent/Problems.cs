using Microsoft.Extensions.Logging;

namespace BsnCloud.Gateway.Agent;

/// <summary>What is wrong now, for the log and the health report. A problem that goes on is logged once a minute.</summary>
public sealed partial class Problems(ILogger log, TimeProvider time)
{
    private const int LongestText = 400;
    private const int MostReported = 20;
    private static readonly TimeSpan RepeatAfter = TimeSpan.FromMinutes(1);

    private readonly Lock gate = new();
    private readonly Dictionary<string, Problem> byTopic = [];

    public IReadOnlyList<string> Current
    {
        get
        {
            lock (gate)
            {
                return [.. byTopic.Values.Where(problem => problem.Lasts is not { } lasts || time.GetElapsedTime(problem.RaisedAt) < lasts)
                    .Select(problem => problem.Text).Take(MostReported)];
            }
        }
    }

    /// <param name="lasts">How long a passing event stays in the report; null for a state, which <see cref="Clear"/> ends.</param>
    public void Raise(string topic, string text, TimeSpan? lasts = null, LogLevel level = LogLevel.Warning)
    {
        text = Printable(text);
        lock (gate)
        {
            var now = time.GetTimestamp();
            var loggedAt = byTopic.GetValueOrDefault(topic)?.LoggedAt;
            if (loggedAt is null || time.GetElapsedTime(loggedAt.Value) >= RepeatAfter)
            {
                Say(log, level, text);
                loggedAt = now;
            }

            byTopic[topic] = new Problem(text, now, loggedAt.Value, lasts);
        }
    }

    /// <param name="news">Logged if the problem was there.</param>
    public void Clear(string topic, string news)
    {
        lock (gate)
        {
            if (byTopic.Remove(topic))
            {
                Say(log, LogLevel.Information, news);
            }
        }
    }

    /// <summary>Text from a device or a server, made safe for one line of a terminal.</summary>
    internal static string Printable(string text) =>
        string.Concat(text.Take(LongestText).Select(letter => char.IsControl(letter) || char.IsSurrogate(letter) ? '?' : letter));

    [LoggerMessage(EventId = 700, Message = "{Text}")]
    private static partial void Say(ILogger log, LogLevel level, string text);

    private sealed record Problem(string Text, long RaisedAt, long LoggedAt, TimeSpan? Lasts);
}
