using System.Threading.Channels;

namespace BsnCloud.Storage.Background;

/// <summary>Wakes one waiting loop. Any number of calls while it works wake it once more.</summary>
public sealed class Wakeup
{
    private readonly Channel<bool> signal =
        Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });

    public void Set() => signal.Writer.TryWrite(true);

    public ValueTask<bool> WaitAsync(CancellationToken cancellation) => signal.Reader.ReadAsync(cancellation);

    /// <summary>Also returns after <paramref name="longest"/>.</summary>
    public async Task WaitAsync(TimeSpan longest, TimeProvider clock, CancellationToken cancellation)
    {
        await using var timer = clock.CreateTimer(_ => Set(), null, longest, Timeout.InfiniteTimeSpan);
        await WaitAsync(cancellation);
    }
}
