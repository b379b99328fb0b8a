using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Care;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Subjects;
using static System.FormattableString;

namespace BsnCloud.Inference.Alerting;

/// <summary>Something that calls for an alert. While it lasts its kind, time and node stay the same, and so does the alert's id.</summary>
internal sealed record Condition(string Kind, long AtMs, string Priority, string Cause, string? Node = null);

/// <summary>The time-based rules for one subject at one moment. They read only what is stored, so a restart changes nothing.</summary>
internal sealed class AlertRules(Subject subject, SubjectStatus status, DateTimeOffset now)
{
    private const long Minute = 60_000;
    private const long BedExitNewsForMs = 10 * Minute;
    private const long LongLieNewsForMs = 12 * 60 * Minute;
    private const double TurnWarningMinutes = 15;

    private readonly long nowMs = now.ToUnixTimeMilliseconds();
    private readonly MonitoringSettings settings = subject.Monitoring;

    /// <summary>Clocks start afresh when a pause ends.</summary>
    private readonly long watchedFromMs = (subject.PausedUntil ?? subject.CreatedAt).ToUnixTimeMilliseconds();

    public Subject Subject => subject;

    public SubjectStatus Status => status;

    public bool IsWatched => subject.DischargedAt is null && !(subject.PausedUntil > now);

    /// <summary>Freshness is measured time, so an old frame that is sent again and again does not count.</summary>
    public long SilentMs => nowMs - Math.Max(status.MeasuredAtMs, watchedFromMs);

    public bool HasNoData => SilentMs >= settings.NoDataSeconds * 1000;

    private TimeZoneInfo Zone => TimeZoneInfo.TryFindSystemTimeZoneById(subject.TimeZone, out var zone) ? zone : TimeZoneInfo.Utc;

    /// <summary>Whether an alert of this kind ends when its condition does. The others wait for a person.</summary>
    public static bool ResolvesItself(string kind) => AlertKind.IsTechnical(kind) || kind is AlertKind.TurnDue or AlertKind.Inactivity;

    public IEnumerable<Condition> Conditions()
    {
        if (!IsWatched)
        {
            yield break;
        }

        foreach (var condition in new[] { NoData(), NotWorn(), BedExit(), TurnDue(), Inactivity() })
        {
            if (condition is not null)
            {
                yield return condition;
            }
        }

        for (var i = 0; i < status.Nodes.Count; i++)
        {
            if (OfNode(status.Nodes[i]) is { } condition)
            {
                yield return condition;
            }

            if (status.Nodes[i] is { LowSinceMs: { } sinceMs } node)
            {
                yield return new(AlertKind.LowBattery, sinceMs, AlertPriority.Low,
                    Invariant($"The battery of the sensor '{node.Node}' is down to {node.Battery * 100:0}%."), node.Node);
            }
        }
    }

    /// <summary>Unless the person was seen to get up, they count as down: silence after a fall is no comfort.</summary>
    public Condition? LongLie(Alert fall)
    {
        var atMs = fall.At.ToUnixTimeMilliseconds();
        var dueMs = Math.Max(
            atMs + (long)(settings.LongLieMinutes * Minute), fall.Late ? fall.RaisedAt.ToUnixTimeMilliseconds() + Minute : 0);
        var isUp = fall.GotUpAt is not null || status.Care.Stillness.WalkedAtMs > atMs + 10_000;
        return isUp || nowMs < dueMs || nowMs - atMs > LongLieNewsForMs || subject.DischargedAt is not null
            ? null
            : new(AlertKind.LongLie, atMs, AlertPriority.High, $"Not seen to get up {InWords(settings.LongLieMinutes)} after a fall.");
    }

    private static string InWords(double minutes) =>
        minutes < 1 ? Invariant($"{minutes * 60:0} seconds") : minutes == 1 ? "a minute"
            : minutes < 120 ? Invariant($"{minutes:0.#} minutes") : Invariant($"{minutes / 60:0.#} hours");

    private Condition? NoData() => !HasNoData ? null : new(
        AlertKind.NoData,
        Math.Max(status.MeasuredAtMs, subject.PausedUntil is null ? 0 : watchedFromMs),
        AlertPriority.Medium,
        status.Nodes.FirstOrDefault(node => node.LowSinceMs is not null) is { } low
            ? Invariant(
                $"No data, so falls are not seen. The battery of the sensor '{low.Node}' was down to {low.Battery * 100:0}%, and is probably empty.")
            : "No data, so falls are not seen. The sensors are off or out of range, or their gateway is offline.");

    private Condition? NotWorn() => status.Posture == Posture.NotWorn && Lasted(status.SinceMs, settings.NotWornMinutes) is { } sinceMs
        ? new(AlertKind.NotWorn, sinceMs, AlertPriority.Medium,
            "The sensors lie perfectly still, without even breathing. They seem to have been taken off: check on the person.")
        : null;

    private Condition? OfNode(NodeStatus node)
    {
        bool IsTrunk() => new BodyLayout(subject.Mounting, subject.Nodes).SiteOf(node.Node)?.IsTrunk() == true;
        if (Lasted(node.MeasuredAtMs, settings.NoDataSeconds / 60) is { } silentMs)
        {
            var why = node.LowSinceMs is null
                ? "It is off or out of range."
                : Invariant($"Its battery was down to {node.Battery * 100:0}%, and is probably empty.");
            return new(AlertKind.NodeSilent, silentMs, IsTrunk() ? AlertPriority.Medium : AlertPriority.Low,
                $"The sensor '{node.Node}' has gone silent. {why}", node.Node);
        }

        return status.Posture != Posture.NotWorn && node.UnwornSinceMs is { } unwornMs && IsTrunk()
            && Lasted(unwornMs, settings.NotWornMinutes) is { } sinceMs
            ? new(AlertKind.NotWorn, sinceMs, AlertPriority.Medium,
                $"The sensor '{node.Node}' lies perfectly still, and seems to have been taken off. It cannot see a fall.", node.Node)
            : null;
    }

    private Condition? BedExit() =>
        settings.BedExit is { } hours && status.Care.Bed.RoseAtMs is { } roseMs && nowMs - roseMs < BedExitNewsForMs
        && (subject.PausedUntil is null || roseMs >= watchedFromMs) && hours.Contain(DateTimeOffset.FromUnixTimeMilliseconds(roseMs), Zone)
            ? new(AlertKind.BedExit, roseMs, AlertPriority.Medium, "Getting up after lying.")
            : null;

    private Condition? TurnDue()
    {
        if (TurnSchedule.NextTurnAt(settings, status.Care) is not { } due || settings.TurnEveryMinutes is not { } every)
        {
            return null;
        }

        return now >= due ? new(AlertKind.TurnDue, due.ToUnixTimeMilliseconds(), AlertPriority.Medium,
            $"A turn is overdue: the same position for more than {InWords(every)}.")
            : now >= due.AddMinutes(-Math.Min(TurnWarningMinutes, every / 4))
            ? new(AlertKind.TurnDue, due.ToUnixTimeMilliseconds(), AlertPriority.Low, "A turn is due soon.")
            : null;
    }

    private Condition? Inactivity()
    {
        if (settings.InactivityMinutes is not { } minutes || status.Care.Stillness.SinceMs is not { } stillMs
            || status.Posture == Posture.NotWorn
            || settings.InactivityHours?.Contain(now, Zone) == false)
        {
            return null;
        }

        return Lasted(Math.Max(stillMs, settings.InactivityHours?.StartBefore(now, Zone)?.ToUnixTimeMilliseconds() ?? 0),
            minutes) is { } sinceMs
            ? new(AlertKind.Inactivity, sinceMs, AlertPriority.Medium, $"No walking and no change of posture for {InWords(minutes)}.")
            : null;
    }

    /// <summary>When it began, if the signal shows it to have lasted that long since then and since the last pause.</summary>
    private long? Lasted(long sinceMs, double minutes) =>
        Math.Max(sinceMs, subject.PausedUntil is null ? 0 : watchedFromMs) is var fromMs && status.MeasuredAtMs - fromMs >= minutes * Minute
            ? fromMs
            : null;
}
