using System.Security.Cryptography;
using System.Text;
using BsnCloud.Domain.Time;

namespace BsnCloud.Domain.Alerts;

/// <summary>An alert and the steps that its life allows: open, acknowledged, resolved.</summary>
public sealed class Alert : IRevised
{
    /// <summary>An alert raised longer than this after its event is marked late.</summary>
    private static readonly TimeSpan LateAfter = TimeSpan.FromSeconds(60);

    public required Guid Id { get; init; }

    public required Guid OrganizationId { get; init; }

    /// <summary>Null for a notice about a whole gateway, which names its subjects in <see cref="Covers"/>.</summary>
    public int? SubjectKey { get; init; }

    public List<AlertCover> Covers { get; init; } = [];

    public required string Kind { get; init; }

    public required string Priority { get; set; }

    public string State { get; private set; } = AlertState.Open;

    /// <summary>The event, in measured time.</summary>
    public required DateTimeOffset At { get; init; }

    public required DateTimeOffset RaisedAt { get; init; }

    public bool Late { get; init; }

    /// <summary>A plain sentence that holds no patient's name.</summary>
    public string? Cause { get; set; }

    public string? Node { get; init; }

    public Guid? GatewayId { get; init; }

    /// <summary>How much later <see cref="At"/> is than the date of the stored signal, when the device's clock was wrong.</summary>
    public long? ClockErrorMs { get; init; }

    public double? ImpactG { get; init; }

    public string? Direction { get; init; }

    public string? PostureBefore { get; init; }

    public DateTimeOffset? GotUpAt { get; set; }

    public int EscalationLevel { get; set; }

    public DateTimeOffset? AcknowledgedAt { get; private set; }

    public string? AcknowledgedBy { get; private set; }

    public DateTimeOffset? ResolvedAt { get; private set; }

    /// <summary>Null when the alert resolved itself.</summary>
    public string? ResolvedBy { get; private set; }

    public string? Outcome { get; private set; }

    public string? Note { get; private set; }

    public DateTimeOffset UpdatedAt { get; set; }

    /// <summary>The same event gives the same id, so raising it twice stores one alert.</summary>
    /// <param name="source">What tells two alerts of one kind and time apart, such as the node.</param>
    public static Guid IdOf(int? subjectKey, string kind, MeasuredTime at, string? source = null)
    {
        var name = FormattableString.Invariant($"{subjectKey}|{kind}|{at.UnixMs}|{source}");
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(name));
        hash[6] = (byte)((hash[6] & 0x0F) | 0x80); // A version 8 UUID, RFC 9562.
        hash[8] = (byte)((hash[8] & 0x3F) | 0x80);
        return new Guid(hash.AsSpan(0, 16), bigEndian: true);
    }

    public static bool IsLate(MeasuredTime at, ReceivedTime raisedAt) => raisedAt.AsMeasured() - at > LateAfter;

    public static Alert ForFall(Guid organizationId, int subjectKey, Fall fall, DateTimeOffset now) => new()
    {
        Id = IdOf(subjectKey, AlertKind.Fall, fall.At),
        OrganizationId = organizationId,
        SubjectKey = subjectKey,
        Kind = AlertKind.Fall,
        Priority = AlertPriority.High,
        At = fall.At.ToDateTimeOffset(),
        RaisedAt = now,
        Late = IsLate(fall.At, ReceivedTime.From(now)),
        ImpactG = fall.ImpactG is { } impact ? Math.Round(impact, 2) : null,
        Direction = fall.Direction,
        PostureBefore = fall.PostureBefore,
        Cause = fall.Doubt,
        ClockErrorMs = fall.ClockErrorMs == 0 ? null : fall.ClockErrorMs,
    };

    /// <summary>Returns false, and keeps the first person's name, when the alert is no longer open.</summary>
    public bool Acknowledge(string by, DateTimeOffset now)
    {
        if (State != AlertState.Open)
        {
            return false;
        }

        State = AlertState.Acknowledged;
        AcknowledgedBy = by;
        AcknowledgedAt = now;
        return true;
    }

    /// <summary>A person who resolves an open alert acknowledges it too. Returns false when it was resolved already.</summary>
    /// <param name="by">Null when the alert ends by itself.</param>
    public bool Resolve(string? by, string? outcome, string? note, DateTimeOffset now)
    {
        if (State == AlertState.Resolved)
        {
            return false;
        }

        if (by is not null)
        {
            Acknowledge(by, now);
        }

        State = AlertState.Resolved;
        ResolvedBy = by;
        ResolvedAt = now;
        Outcome = outcome;
        Note = note;
        return true;
    }
}

/// <summary>One of the subjects that a notice about a gateway stands for.</summary>
public sealed record AlertCover(Guid AlertId, int SubjectKey)
{
    /// <summary>They are heard again, or no longer watched, while the notice goes on for others.</summary>
    public bool HasLeft { get; set; }
}
