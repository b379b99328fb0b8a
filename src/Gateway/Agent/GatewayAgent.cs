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
    /// <summary>More live frames than this might not be sent before they join the backlog, where later ones overtake them.</summary>
    private const int ComfortableLiveFrames = 4000;

    private static readonly TimeSpan FlushEvery = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource stop = new();
    private readonly long limitBytes;
    private readonly WatchedUplink uplink;
    private readonly Spool spool;
    private readonly ServerClock serverClock;
    private readonly Sender sender;
    private Task flushing = Task.CompletedTask;

    private GatewayAgent(AgentOptions options, SpoolFolder folder, SteadyClock clock, ILogger log)
    {
        Clock = clock;
        limitBytes = options.SpoolLimitBytes;
        Problems = new Problems(log, clock.Host);
        Tally = new Tally(Problems);
        uplink = options.CreateUplink(clock.Host, TellOfNewConnection);
        spool = new Spool(folder, limitBytes, clock.Host, Tally.Drop);
        serverClock = new ServerClock(clock, spool, Problems);
        sender = new Sender(spool, uplink, clock, serverClock, Tally, Problems, () => Health);
        if (options.TravelsUnencrypted)
        {
            Problems.Raise("plain", "The key and the frames travel unencrypted. Use https:// or mqtts://.");
        }
    }

    /// <summary>Ends only when the agent is disposed.</summary>
    public Task Sending { get; private set; } = Task.CompletedTask;

    public GatewayHealth Health => new()
    {
        Version = typeof(GatewayAgent).Assembly.GetName().Version?.ToString(3),
        UptimeSeconds = (long)Clock.Uptime.TotalSeconds,
        SpoolFrames = spool.Size.Frames,
        SpoolBytes = spool.Size.Bytes,
        SpoolLimitBytes = limitBytes,
        DroppedFrames = Tally.Dropped,
        RejectedFrames = Tally.Rejected,
        ClockOffsetMs = serverClock.OffsetFromHost?.Ticks / TimeSpan.TicksPerMillisecond,
        Problems = Problems.Current,
    };

    internal SteadyClock Clock { get; }

    internal Problems Problems { get; }

    internal Tally Tally { get; }

    /// <summary>What is added to the times of <see cref="Clock"/> to get the server's.</summary>
    internal TimeSpan Correction => serverClock.Correction;

    /// <summary>Starts with whatever an earlier run left in the folder. The caller disposes the folder after the agent.</summary>
    public static GatewayAgent Start(AgentOptions options, SpoolFolder folder, ILogger log, TimeProvider clock)
    {
        var agent = new GatewayAgent(options, folder, new SteadyClock(clock), log);
        agent.StartWork();
        return agent;
    }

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
            serverClock.SpoolCorrected(frame);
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
    public Task RoomAsync(CancellationToken cancellation) => UntilAsync(HasRoom, cancellation);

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

    private void StartWork()
    {
        Sending = Task.Run(() => sender.RunAsync(stop.Token));
        flushing = Task.Run(FlushAsync);
    }

    private void TellOfNewConnection() =>
        Problems.Raise("replaced", "The connection to the server went silent, and was replaced.", TimeSpan.FromMinutes(10));

    private bool HasRoom()
    {
        var size = spool.Size;
        if (size.Live == 0)
        {
            return true;
        }

        var isHalfEmpty = size.Bytes < limitBytes / 2;
        var isServerAway = sender.Failure is not null;
        return isHalfEmpty && (size.Live < ComfortableLiveFrames || isServerAway);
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

            var ended = await Task.WhenAny(progress, Sending).WaitAsync(cancellation);
            await ended; // Throws if sending has failed for good.
        }
    }

    private async Task FlushAsync()
    {
        using var timer = new PeriodicTimer(FlushEvery, Clock.Host);
        while (await timer.WaitForNextTickAsync(stop.Token))
        {
            try
            {
                spool.Flush();
            }
            catch (Exception failure)
            {
                Problems.Raise(
                    "flush", $"The spool may not survive a power cut: {failure.Message}", TimeSpan.FromMinutes(10), LogLevel.Error);
            }
        }
    }
}
