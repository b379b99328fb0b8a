using System.Collections.Immutable;
using System.Threading.Channels;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Messaging;

/// <summary>
/// Carries news to every process: to this one at once, and to the others over the bus. The bus may lose it, so whoever
/// must not miss a change also looks in the database from time to time.
/// </summary>
public sealed partial class LiveFeed(ILogger<LiveFeed> logger)
{
    private ImmutableArray<Action<LiveNews>> listeners = [];

    internal Guid ProcessId { get; } = Guid.NewGuid();

    /// <summary>Two queues, so that an alert never waits behind postures.</summary>
    internal Channel<LiveNews> Urgent { get; } = Outbox(4096);

    internal Channel<LiveNews> Routine { get; } = Outbox(64);

    /// <summary>Never waits and never throws.</summary>
    public void Publish(LiveNews news)
    {
        Deliver(news);
        var outbox = news is StatusesChanged ? Routine : Urgent;
        outbox.Writer.TryWrite(news);
    }

    /// <summary>The listener runs on the publisher's thread: it must only take note, and return.</summary>
    public IDisposable Subscribe<T>(Action<T> listener)
        where T : LiveNews
    {
        Action<LiveNews> filtered = news =>
        {
            if (news is T wanted)
            {
                listener(wanted);
            }
        };
        ImmutableInterlocked.Update(ref listeners, all => all.Add(filtered));
        return new Subscription(() => ImmutableInterlocked.Update(ref listeners, all => all.Remove(filtered)));
    }

    internal Task ReceiveAsync(Guid sender, Func<LiveNews> read)
    {
        if (sender != ProcessId)
        {
            Deliver(read());
        }

        return Task.CompletedTask;
    }

    private static Channel<LiveNews> Outbox(int capacity) =>
        Channel.CreateBounded<LiveNews>(new BoundedChannelOptions(capacity) { FullMode = BoundedChannelFullMode.DropOldest });

    private void Deliver(LiveNews news)
    {
        foreach (var listener in listeners)
        {
            try
            {
                listener(news);
            }
            catch (Exception failure)
            {
                LogListenerFailed(failure);
            }
        }
    }

    [LoggerMessage(200, LogLevel.Error, "A listener to the live feed failed")]
    private partial void LogListenerFailed(Exception failure);

    private sealed class Subscription(Action end) : IDisposable
    {
        public void Dispose() => end();
    }
}
