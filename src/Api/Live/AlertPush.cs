using System.Collections.Concurrent;
using BsnCloud.Alerting.Views;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;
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

    // The UpdatedAt of the newest version that was pushed, by alert.
    private readonly Dictionary<Guid, DateTimeOffset> pushed = [];

    // Stamps are stored in whole milliseconds, so one of this very millisecond reads as earlier than the clock.
    private readonly DateTimeOffset startedAt = clock.GetUtcNow().AddMilliseconds(-1);

    private DateTimeOffset readUntil = clock.GetUtcNow();
    private ElapsedTime reconciledAt = clock.ElapsedNow();

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var listening = feed.Subscribe<AlertsChanged>(OnAlertsChanged);
        await base.ExecuteAsync(stoppingToken);
    }

    protected override async Task WorkAsync(CancellationToken cancellation)
    {
        var ids = TakeAnnounced();
        await using var db = database.Open();
        await PushAsync(db, ids, cancellation);

        var isDue = Clock.ElapsedNow() - reconciledAt >= ReconcileEvery;
        if (ids.Count == 0 || isDue)
        {
            await ReconcileAsync(db, cancellation);
        }
    }

    private void OnAlertsChanged(AlertsChanged news)
    {
        foreach (var id in news.Ids)
        {
            announced.Enqueue(id);
        }

        Wake();
    }

    private HashSet<Guid> TakeAnnounced()
    {
        var ids = new HashSet<Guid>();
        while (announced.TryDequeue(out var id))
        {
            ids.Add(id);
        }

        return ids;
    }

    private async Task ReconcileAsync(BsnDb db, CancellationToken cancellation)
    {
        var now = Clock.GetUtcNow();
        var since = readUntil - Overlap;
        if (since < startedAt)
        {
            since = startedAt;
        }

        var recent = await db.Alerts
            .Where(alert => alert.UpdatedAt >= since)
            .Select(alert => new { alert.Id, alert.UpdatedAt })
            .ToListAsync(cancellation);
        var missed = recent.Where(alert => IsNews(alert.Id, alert.UpdatedAt)).Select(alert => alert.Id).ToHashSet();
        await PushAsync(db, missed, cancellation);

        ForgetPushedBefore(since - Overlap);
        readUntil = now;
        reconciledAt = Clock.ElapsedNow();
    }

    private void ForgetPushedBefore(DateTimeOffset cut)
    {
        foreach (var (id, updatedAt) in pushed)
        {
            if (updatedAt < cut)
            {
                pushed.Remove(id);
            }
        }
    }

    private bool IsNews(Guid id, DateTimeOffset updatedAt) => updatedAt > pushed.GetValueOrDefault(id);

    private async Task PushAsync(BsnDb db, HashSet<Guid> ids, CancellationToken cancellation)
    {
        foreach (var chunk in ids.Chunk(BatchSize))
        {
            var batch = chunk.ToList();
            var alerts = await db.Alerts.AsNoTracking()
                .Include(alert => alert.Covers)
                .Where(alert => batch.Contains(alert.Id))
                .ToListAsync(cancellation);
            var people = await AlertSubjects.ReadAsync(db.Subjects, alerts, cancellation);

            var news = alerts.Where(alert => IsNews(alert.Id, alert.UpdatedAt));
            foreach (var alert in news.OrderBy(alert => alert.UpdatedAt))
            {
                Send(alert, people.Of(alert));
                pushed[alert.Id] = alert.UpdatedAt;
            }
        }
    }

    private void Send(Alert alert, IReadOnlyList<Subject> about)
    {
        var isGatewayNotice = alert.SubjectKey is null;
        foreach (var client in clients.Of(alert.OrganizationId))
        {
            var visible = about.Where(client.Grant.Sees).ToList();
            var seesEveryWard = client.Grant.Wards is null;
            if (visible.Count > 0 || (isGatewayNotice && seesEveryWard))
            {
                client.Send(AlertView.Of(alert, visible));
            }
        }
    }
}
