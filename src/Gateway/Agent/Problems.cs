using BsnCloud.Domain.Time;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Gateway.Agent;

/// <summary>What is wrong now, for the log and the health report. A problem that goes on is logged once a minute.</summary>
internal sealed partial class Problems(ILogger log, TimeProvider clock)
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
                var now = clock.ElapsedNow();
                var holding = byTopic.Values.Where(problem => problem.HoldsAt(now));
                return [.. holding.Take(MostReported).Select(problem => problem.Text)];
            }
        }
    }

    /// <param name="lasts">How long a passing event stays in the report; null for a state, which <see cref="Clear"/> ends.</param>
    public void Raise(string topic, string text, TimeSpan? lasts = null, LogLevel level = LogLevel.Warning)
    {
        text = Printable(text);
        lock (gate)
        {
            var now = clock.ElapsedNow();
            var loggedAt = byTopic.GetValueOrDefault(topic)?.LoggedAt;
            if (loggedAt is null || now - loggedAt.Value >= RepeatAfter)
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
    public static string Printable(string text) => string.Concat(text.Take(LongestText).Select(Printable));

    private static char Printable(char letter) => char.IsControl(letter) || char.IsSurrogate(letter) ? '?' : letter;

    [LoggerMessage(EventId = 700, Message = "{Text}")]
    private static partial void Say(ILogger log, LogLevel level, string text);

    private sealed record Problem(string Text, ElapsedTime RaisedAt, ElapsedTime LoggedAt, TimeSpan? Lasts)
    {
        public bool HoldsAt(ElapsedTime now) => Lasts is null || now - RaisedAt < Lasts;
    }
}
