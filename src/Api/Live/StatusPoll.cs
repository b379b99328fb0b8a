using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;
using BsnCloud.Messaging;
using BsnCloud.Storage;
using BsnCloud.Storage.Background;
using BsnCloud.Storage.Subjects;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Api.Live;

/// <summary>Reads the statuses of the partitions from which no news comes, as without a broker or while it is down.</summary>
internal sealed class StatusPoll(
    LiveFeed feed,
    LiveClients clients,
    Database database,
    StatusStore statuses,
    PosturePush push,
    TimeProvider clock,
    ILogger<StatusPoll> logger) : Repeater(TimeSpan.FromSeconds(1.5), clock, logger)
{
    /// <summary>A busy partition stores its statuses every 2.5 s.</summary>
    private static readonly TimeSpan QuietAfter = TimeSpan.FromSeconds(3.5);

    private readonly ElapsedTime[] newsAt = new ElapsedTime[Partitions.Count];
    private readonly Dictionary<int, (MeasuredTime At, string? Posture)> lastRead = [];

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // A SQLite store has one process, which hears all of its own news.
        if (database.IsPostgres)
        {
            using var listening = feed.Subscribe<StatusesChanged>(OnNews);
            await base.ExecuteAsync(stoppingToken);
        }
    }

    protected override async Task RunOnceAsync(CancellationToken cancellation)
    {
        if (clients.IsEmpty)
        {
            lastRead.Clear();
            return;
        }

        foreach (var partition in Partitions.All.Where(partition => Clock.ElapsedNow() - newsAt[partition] >= QuietAfter))
        {
            var stored = await statuses.ReadPartitionAsync(partition, cancellation);
            push.Add([.. stored.Where(TakeIfChanged)]);
        }
    }

    private bool TakeIfChanged(SubjectStatus status)
    {
        var seen = (status.MeasuredAt, status.Posture);
        var hasChanged = lastRead.GetValueOrDefault(status.SubjectKey) != seen;
        lastRead[status.SubjectKey] = seen;
        return hasChanged;
    }

    /// <summary>A piece of news comes from one partition's worker.</summary>
    private void OnNews(StatusesChanged news)
    {
        if (news.Statuses is [var first, ..])
        {
            newsAt[Partitions.Of(first.SubjectKey)] = Clock.ElapsedNow();
        }
    }
}
