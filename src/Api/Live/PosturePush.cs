using System.Collections.Concurrent;
using BsnCloud.Domain.Subjects;
using BsnCloud.Messaging;
using BsnCloud.Storage.Background;
using BsnCloud.Storage.Subjects;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Api.Live;

/// <summary>Passes statuses on from memory. A subject whom nobody watches costs two lookups, and with no client nothing at all.</summary>
internal sealed class PosturePush(LiveFeed feed, LiveClients clients, SubjectDirectory subjects, TimeProvider clock, ILogger<PosturePush> logger)
    : WakingRepeater(TimeSpan.FromSeconds(5), rest: TimeSpan.FromMilliseconds(50), clock, logger)
{
    private readonly ConcurrentDictionary<int, SubjectStatus> newest = new();

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var listening = feed.Subscribe<StatusesChanged>(news =>
        {
            if (!clients.IsEmpty)
            {
                foreach (var status in news.Statuses)
                {
                    newest[status.SubjectKey] = status;
                }

                Wake();
            }
        });
        await base.ExecuteAsync(stoppingToken);
    }

    protected override async Task WorkAsync(CancellationToken cancellation)
    {
        foreach (var (key, _) in newest)
        {
            if (newest.TryRemove(key, out var status) && await subjects.FindAsync(key, cancellation) is { DischargedAt: null } subject)
            {
                PostureUpdate? update = null;
                foreach (var client in clients.Watching(subject))
                {
                    if (client.Grant.Sees(subject))
                    {
                        client.Send(update ??= PostureUpdate.Of(subject, status));
                    }
                }
            }
        }
    }
}
