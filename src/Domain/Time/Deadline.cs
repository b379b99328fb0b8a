namespace BsnCloud.Domain.Time;

/// <summary>A token that is cancelled with another one, or when a time by the given clock has passed.</summary>
public sealed class Deadline : IDisposable
{
    private readonly CancellationTokenSource source;
    private readonly CancellationTokenRegistration link;

    /// <param name="limit"><see cref="Timeout.InfiniteTimeSpan"/> for none yet.</param>
    public Deadline(TimeSpan limit, TimeProvider clock, CancellationToken cancellation)
    {
        source = new CancellationTokenSource(limit, clock);
        link = cancellation.Register(source.Cancel);
    }

    public CancellationToken Token => source.Token;

    /// <summary>Counts from now again.</summary>
    public void Restart(TimeSpan limit)
    {
#pragma warning disable RS0030 // This source's timer is the injected clock's.
        source.CancelAfter(limit);
#pragma warning restore RS0030
    }

    public Task CancelAsync() => source.CancelAsync();

    public void Dispose()
    {
        link.Dispose();
        source.Dispose();
    }
}
