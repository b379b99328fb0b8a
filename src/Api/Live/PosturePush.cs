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

    public void Add(IReadOnlyList<SubjectStatus> statuses)
    {
        if (clients.IsEmpty || statuses.Count == 0)
        {
            return;
        }

        foreach (var status in statuses)
        {
            newest[status.SubjectKey] = status;
        }

        Wake();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var listening = feed.Subscribe<StatusesChanged>(news => Add(news.Statuses));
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

    private void Send(Subject subject, SubjectStatus status)
    {
        PostureUpdate? update = null;
        foreach (var client in clients.Watching(subject))
        {
            if (client.Grant.Sees(subject))
            {
                update ??= PostureUpdate.Of(subject, status);
                client.Send(update);
            }
        }
    }
}
