using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;

namespace BsnCloud.Alerting.Rules;

/// <summary>What is stored of one person, and the questions that several rules ask of it.</summary>
/// <param name="Unresolved">Their own alerts that are open or acknowledged.</param>
internal sealed record PersonFacts(Subject Subject, SubjectStatus Status, IReadOnlyList<Alert> Unresolved)
{
    /// <summary>What arrived before this is in the status. A worker that is behind says nothing of the time after it.</summary>
    public ReceivedTime? KnownUntil { get; init; }

    public bool IsReadable => Status.IsReadable;

    public MonitoringSettings Settings => Subject.Monitoring;

    public bool IsAdmitted => Subject.DischargedAt is null;

    public TimeZoneInfo Zone => TimeZoneInfo.TryFindSystemTimeZoneById(Subject.TimeZone, out var zone) ? zone : TimeZoneInfo.Utc;

    public TimeSpan AllowedSilence => TimeSpan.FromSeconds(Settings.NoDataSeconds);

    public bool IsPaused(ReceivedTime now) => Subject.PausedUntil > now.ToDateTimeOffset();

    public bool IsWatched(ReceivedTime now) => IsAdmitted && !IsPaused(now);

    /// <summary>Freshness is measured time, so an old frame that is sent again and again does not count.</summary>
    public TimeSpan Silence(ReceivedTime now)
    {
        var watchedFrom = MeasuredTime.From(Subject.PausedUntil ?? Subject.CreatedAt);
        var until = KnownUntil is { } known && known < now ? known : now;
        return until.AsMeasured() - MeasuredTime.Max(Status.MeasuredAt, watchedFrom);
    }

    public bool HasNoData(ReceivedTime now) => Silence(now) >= AllowedSilence;

    /// <summary>Clocks start afresh when a pause ends: an earlier time counts as that moment.</summary>
    public MeasuredTime AfterPause(MeasuredTime time)
    {
        if (Subject.PausedUntil is { } pauseEnd)
        {
            return MeasuredTime.Max(time, MeasuredTime.From(pauseEnd));
        }

        return time;
    }

    /// <summary>Whether the signal shows something to have lasted that long. Silence shows nothing.</summary>
    public bool HasLasted(MeasuredTime since, TimeSpan duration) => Status.MeasuredAt - since >= duration;

    public bool IsOnTrunk(string node) => new BodyLayout(Subject.Mounting, Subject.Nodes).IsOnTrunk(node);

    public Condition Condition(string kind, MeasuredTime at, string priority, string cause) =>
        new(Subject.OrganizationId, Subject.Key, kind, at, priority, cause);
}
