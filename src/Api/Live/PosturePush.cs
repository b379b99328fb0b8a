using System.Collections.Concurrent;
using BsnCloud.Domain.Subjects;
using BsnCloud.Messaging;
using BsnCloud.Storage.Background;
using BsnCloud.Storage.Subjects;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Api.Live;

/// <summary>Passes statuses on from memory. A subject whom nobody watches costs two lookups, and with no client nothing at all.</summary>
internal sealed class PosturePush(
    LiveFeed feed, LiveClients clients, SubjectDirectory subjects, TimeProvider clock, ILogger<PosturePush> logger)
    : WakingRepeater(period: TimeSpan.FromSeconds(5), rest: TimeSpan.FromMilliseconds(50), clock, logger)
{
    private readonly ConcurrentDictionary<int, SubjectStatus> newest = new();

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var listening = feed.Subscribe<StatusesChanged>(OnStatusesChanged);
        await base.ExecuteAsync(stoppingToken);
    }

    protected override async Task WorkAsync(CancellationToken cancellation)
    {
        foreach (var (key, _) in newest)
        {
            if (!newest.TryRemove(key, out var status))
            {
                continue;
            }

            var subject = await subjects.FindAsync(key, cancellation);
            if (subject is { DischargedAt: null })
            {
                Send(subject, status);
            }
        }
    }

    private void OnStatusesChanged(StatusesChanged news)
    {
        if (clients.IsEmpty)
        {
            return;
        }

        foreach (var status in news.Statuses)
        {
            newest[status.SubjectKey] = status;
        }

        Wake();
    }

    private void Send(Subject subject, SubjectStatus status)
    {
        PostureUpdate? update = null;
        foreach (var client in clients.Watching(subject))
        {
            if (client.Grant.Sees(subject))
            {
                update ??= PostureUpdate.Of(subject, status, Clock.GetUtcNow());
                client.Send(update);
            }
        }
    }
}
