using BsnCloud.Domain;
using BsnCloud.Domain.Frames;
using BsnCloud.Gateway.Spooling;
using BsnCloud.Gateway.Uplinks;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Gateway.Agent;

/// <summary>
/// Takes frames from any thread, keeps them on disk, and sends them in the background until the service has answered for each.
/// </summary>
public sealed class GatewayAgent : IAsyncDisposable
{
    private const int ComfortableLiveFrames = 4000;

    private readonly CancellationTokenSource stop = new();
    private readonly long limitBytes;
    private readonly IUplink uplink;
    private readonly Spool spool;
    private readonly ServerClock serverClock;
    private readonly Sender sender;
    private readonly Task flushing;

    /// <summary>Starts at once, with whatever an earlier run left in the folder. The caller disposes the folder after the agent.</summary>
    public GatewayAgent(AgentOptions options, SpoolFolder folder, ILogger log, TimeProvider? time = null)
    {
        (Clock, limitBytes) = (new SteadyClock(time ?? TimeProvider.System), options.SpoolLimitBytes);
        Problems = new Problems(log, Clock.Time);
        Tally = new Tally(Problems);
        uplink = options.Connect();
        spool = new Spool(folder, limitBytes, Clock.Time, Tally.Drop);
        serverClock = new ServerClock(Clock, spool, Problems);
        sender = new Sender(spool, uplink, Clock, serverClock, Tally, Problems, () => Health);
        if (options.Server is { Scheme: "http" or "mqtt", IsLoopback: false })
        {
            Problems.Raise("plain", "The key and the frames travel unencrypted. Use https:// or mqtts://.");
        }

        (Sending, flushing) = (Task.Run(() => sender.RunAsync(stop.Token)), Task.Run(FlushAsync));
    }

    public SteadyClock Clock { get; }

    public Problems Problems { get; }

    public Tally Tally { get; }

    /// <summary>Ends only when the agent is disposed, or has failed for good.</summary>
    public Task Sending { get; }

    /// <summary>What is added to the times of <see cref="Clock"/> to get the server's.</summary>
    public long CorrectionMs => serverClock.CorrectionMs;

    public GatewayHealth Health => new()
    {
        Version = typeof(GatewayAgent).Assembly.GetName().Version?.ToString(3),
        UptimeSeconds = (long)Clock.Uptime.TotalSeconds,
        SpoolFrames = spool.Size.Frames,
        SpoolBytes = spool.Size.Bytes,
        SpoolLimitBytes = limitBytes,
        DroppedFrames = Tally.Dropped,
        RejectedFrames = Tally.Rejected,
        ClockOffsetMs = serverClock.OffsetMs,
        Problems = Problems.Current,
    };

    /// <summary>Never waits for the network. When the spool is full, its oldest frames are dropped.</summary>
    /// <param name="onOwnClock">The frame was dated by <see cref="Clock"/>, and is to be corrected to the server's.</param>
    public void Add(Frame frame, bool onOwnClock = false)
    {
        if (FrameRules.Check(frame) is { } error)
        {
            Tally.Reject(1, error);
        }
        else if (onOwnClock)
        {
            serverClock.Spool(frame);
        }
        else
        {
            spool.Append(frame, provisional: false);
        }

        sender.Arrival.Fire();
    }

    /// <summary>
    /// For a source that can wait, such as a file: ends when more frames can be added without any being dropped or overtaken.
    /// </summary>
    /// <exception cref="InputException">The service has refused the key.</exception>
    public Task RoomAsync(CancellationToken cancellation) => UntilAsync(
        () => spool.Size is var size
            && (size.Live == 0 || (size.Bytes < limitBytes / 2 && (size.Live < ComfortableLiveFrames || sender.Failure is not null))),
        cancellation);

    /// <summary>Ends when the service has answered for every frame, however long it is away. <see cref="Tally"/> has the answers.</summary>
    /// <exception cref="InputException">The service has refused the key.</exception>
    public Task DrainAsync(CancellationToken cancellation) => UntilAsync(() => spool.Size.Frames == 0, cancellation);

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await Task.WhenAll(Sending, flushing).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        uplink.Dispose();
        spool.Dispose();
        stop.Dispose();
    }

    private async Task UntilAsync(Func<bool> condition, CancellationToken cancellation)
    {
        while (true)
        {
            var progress = sender.Progress.Next;
            if (sender.Failure is { Fault: Fault.Refused } refusal)
            {
                throw new InputException(Problems.Printable(refusal.Message), refusal);
            }

            if (condition())
            {
                return;
            }

            await await Task.WhenAny(progress, Sending).WaitAsync(cancellation);
        }
    }

    private async Task FlushAsync()
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1), Clock.Time);
        while (await timer.WaitForNextTickAsync(stop.Token))
        {
            try
            {
                spool.Flush();
            }
            catch (IOException failure)
            {
                Problems.Raise(
                    "flush", $"The spool may not survive a power cut: {failure.Message}", TimeSpan.FromMinutes(10), LogLevel.Error);
            }
        }
    }
}
