using Microsoft.Extensions.Logging;

namespace BsnCloud.Storage.Background;

/// <summary>A job that runs as soon as it is woken, and once every <paramref name="period"/> in case the news was lost.</summary>
/// <param name="rest">The least time from one run's start to the next.</param>
public abstract class WakingRepeater(TimeSpan period, TimeSpan rest, TimeProvider clock, ILogger logger) : Repeater(rest, clock, logger)
{
    private readonly Wakeup wakeup = new();

    public void Wake() => wakeup.Set();

    protected abstract Task WorkAsync(CancellationToken cancellation);

    protected sealed override async Task RunOnceAsync(CancellationToken cancellation)
    {
        await wakeup.WaitAsync(period, Clock, cancellation);
        await WorkAsync(cancellation);
    }
}
