using System.Collections.Concurrent;
using System.Diagnostics;
using BsnCloud.Alerting.Views;
using BsnCloud.Messaging;
using BsnCloud.Storage;
using BsnCloud.Storage.Background;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Api.Live;

/// <summary>Pushes each version of an alert once: when it is announced or, if the bus lost that, when the database shows it.</summary>
internal sealed class AlertPush(Database database, LiveFeed feed, LiveClients clients, TimeProvider clock, ILogger<AlertPush> logger)
    : WakingRepeater(ReconcileEvery, rest: TimeSpan.FromMilliseconds(5), clock, logger)
{
    private const int BatchSize = 500;
    private static readonly TimeSpan ReconcileEvery = TimeSpan.FromSeconds(2);

    // A change is stamped before it commits, perhaps by a machine whose clock differs.
    private static readonly TimeSpan Overlap = TimeSpan.FromSeconds(45);

    private readonly ConcurrentQueue<Guid> announced = [];
    private readonly Dictionary<Guid, DateTimeOffset> pushed = [];
    private readonly Stopwatch sinceReconciled = Stopwatch.StartNew();
    private readonly DateTimeOffset startedAt = clock.GetUtcNow().AddMilliseconds(-1);
    private DateTimeOffset readAt = clock.GetUtcNow();

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var listening = feed.Subscribe<AlertsChanged>(news =>
        {
            foreach (var id in news.Ids)
            {
                announced.Enqueue(id);
            }

            Wake();
        });
        await base.ExecuteAsync(stoppingToken);
    }

    protected override async Task WorkAsync(CancellationToken cancellation)
    {
        var ids = new HashSet<Guid>();
        while (announced.TryDequeue(out var id))
        {
            ids.Add(id);
        }

        await using var db = database.Open();
        await PushAsync(db, ids, cancellation);
        if (ids.Count == 0 || sinceReconciled.Elapsed >= ReconcileEvery)
        {
            await ReconcileAsync(db, cancellation);
        }
    }

    private async Task ReconcileAsync(BsnDb db, CancellationToken cancellation)
    {
        var (now, since) = (Clock.GetUtcNow(), new[] { startedAt, readAt - Overlap }.Max());
        var recent = await db.Alerts.Where(alert => alert.UpdatedAt >= since).Select(alert => new { alert.Id, alert.UpdatedAt })
            .ToListAsync(cancellation);
        await PushAsync(db, [.. recent.Where(alert => IsNews(alert.Id, alert.UpdatedAt)).Select(alert => alert.Id)], cancellation);
        foreach (var (id, _) in pushed.Where(entry => entry.Value < since - Overlap))
        {
            pushed.Remove(id);
        }

        readAt = now;
        sinceReconciled.Restart();
    }

    private bool IsNews(Guid id, DateTimeOffset updatedAt) => updatedAt > pushed.GetValueOrDefault(id);

    private async Task PushAsync(BsnDb db, HashSet<Guid> ids, CancellationToken cancellation)
    {
        foreach (var batch in ids.Chunk(BatchSize).Select(chunk => chunk.ToList()))
        {
            var alerts = await db.Alerts.AsNoTracking().Include(alert => alert.Covers).Where(alert => batch.Contains(alert.Id))
                .ToListAsync(cancellation);
            var people = await AlertSubjects.ReadAsync(db.Subjects, alerts, cancellation);
            foreach (var alert in alerts.Where(alert => IsNews(alert.Id, alert.UpdatedAt)).OrderBy(alert => alert.UpdatedAt))
            {
                var about = people.Of(alert);
                foreach (var client in clients.Of(alert.OrganizationId))
                {
                    var visible = about.Where(client.Grant.Sees).ToList();
                    if (visible.Count > 0 || (alert.SubjectKey is null && client.Grant.Wards is null))
                    {
                        client.Send(AlertView.Of(alert, visible));
                    }
                }

                pushed[alert.Id] = alert.UpdatedAt;
            }
        }
    }
}
