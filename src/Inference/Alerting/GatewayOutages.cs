using BsnCloud.Domain.Alerts;

namespace BsnCloud.Inference.Alerting;

/// <summary>When all of a gateway's subjects fall silent together, that is one notice and not one alert each.</summary>
internal sealed class GatewayOutages
{
    private const int LeastSubjects = 3;
    private const long HeardWithinMs = 8_000;
    private static readonly TimeSpan ReturnWithin = TimeSpan.FromSeconds(15);

    /// <summary>A gateway that comes back needs a moment to bring everyone up to date.</summary>
    private readonly Dictionary<int, DateTimeOffset> excusedUntil = [];

    /// <summary>Whether the notice still holds: none of its subjects has been heard from since, and some are still watched.</summary>
    public bool Holds(Alert notice, IReadOnlyDictionary<int, AlertRules> subjects, DateTimeOffset now)
    {
        var covered = notice.Covers.Select(cover => subjects.GetValueOrDefault(cover.SubjectKey)).OfType<AlertRules>()
            .Where(rules => rules.IsWatched).ToList();
        covered.ForEach(rules => excusedUntil[rules.Subject.Key] = now + ReturnWithin);
        return covered.Count > 0
            && !covered.Exists(rules => !rules.HasNoData && rules.Status.MeasuredAtMs > notice.At.ToUnixTimeMilliseconds());
    }

    public bool Excuses(int subjectKey, DateTimeOffset now) =>
        excusedUntil.TryGetValue(subjectKey, out var until) && (until > now || !excusedUntil.Remove(subjectKey));

    /// <param name="hasOwnAlert">Whether a subject's silence has an alert already.</param>
    public List<Alert> NewNotices(IEnumerable<AlertRules> subjects, Func<int, bool> hasOwnAlert, Func<Guid, string?> nameOf,
        DateTimeOffset now)
    {
        var notices = new List<Alert>();
        foreach (var gateway in subjects.Where(rules => rules.IsWatched).GroupBy(rules => rules.Status.GatewayId).Where(group => group.All(rules => rules.SilentMs > HeardWithinMs)))
        {
            // Those who went silent long before have a cause of their own.
            var lastMs = gateway.Max(rules => rules.Status.MeasuredAtMs);
            var silent = gateway.Where(rules => lastMs - rules.Status.MeasuredAtMs < 2 * HeardWithinMs && !hasOwnAlert(rules.Subject.Key)
                && !Excuses(rules.Subject.Key, now)).ToList();
            if (silent.Count < LeastSubjects || !silent.Exists(rules => rules.HasNoData))
            {
                continue;
            }

            var id = Alert.IdOf(null, AlertKind.NoData, lastMs,
                $"{gateway.Key} {silent.Max(rules => rules.Subject.PausedUntil)?.ToUnixTimeMilliseconds()}");
            silent.ForEach(rules => excusedUntil[rules.Subject.Key] = now + ReturnWithin);
            notices.Add(new Alert
            {
                Id = id,
                OrganizationId = silent[0].Subject.OrganizationId,
                Covers = [.. silent.Select(rules => new AlertCover(id, rules.Subject.Key))],
                Kind = AlertKind.NoData,
                Priority = AlertPriority.Medium,
                At = DateTimeOffset.FromUnixTimeMilliseconds(lastMs),
                RaisedAt = now,
                GatewayId = gateway.Key,
                Cause = $"{(nameOf(gateway.Key) is { } name ? $"The gateway '{name}' is offline" : "A gateway's key is revoked or has expired")}, so falls are not seen for its people.",
            });
        }

        return notices;
    }
}
