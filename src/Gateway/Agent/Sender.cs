using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using BsnCloud.Gateway.Spooling;
using BsnCloud.Gateway.Uplinks;

namespace BsnCloud.Gateway.Agent;

/// <summary>Empties the spool into the uplink, and reports the gateway's health in between.</summary>
internal sealed class Sender(
    Spool spool,
    WatchedUplink uplink,
    SteadyClock steady,
    ServerClock serverClock,
    Tally tally,
    Problems problems,
    Func<GatewayHealth> health)
{
    private const string Topic = "uplink";
    private static readonly TimeSpan ReportEvery = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan ShortestIdle = TimeSpan.FromMilliseconds(1);

    private readonly TimeProvider clock = steady.Host;
    private readonly Pace pace = new();
    private ElapsedTime reportDueAt = steady.Host.ElapsedNow();
    private bool isBacklogsTurn;

    /// <summary>Fired by whoever adds frames.</summary>
    public Pulse Arrival { get; } = new();

    /// <summary>Fired after every attempt.</summary>
    public Pulse Progress { get; } = new();

    /// <summary>Why the last attempt failed, or null.</summary>
    public UplinkException? Failure { get; private set; }

    public async Task RunAsync(CancellationToken stop)
    {
        while (true)
        {
            try
            {
                await AttemptAsync(stop);
            }
            catch (UplinkException failure)
            {
                await BackOffAsync(failure, stop);
            }
            catch (Exception failure) when (!stop.IsCancellationRequested)
            {
                // Whatever it is, the next frame may hold a fall.
                var text = $"Sending has failed with {failure.GetType().Name}: {failure.Message}";
                await BackOffAsync(new UplinkException(Fault.Passing, text), stop);
            }
        }
    }

    private async Task AttemptAsync(CancellationToken stop)
    {
        var arrival = Arrival.Next;
        if (clock.ElapsedNow() >= reportDueAt)
        {
            await ReportAsync(stop);
        }

        var batch = spool.Peek(pace.BatchBytes, preferLive: !isBacklogsTurn);
        if (batch is not null)
        {
            await SendAsync(batch, stop);
        }

        Failure = null;
        problems.Clear(Topic, "The server is answering again.");
        Progress.Fire();
        if (batch is null)
        {
            await IdleAsync(arrival, stop);
        }
    }

    private async Task BackOffAsync(UplinkException failure, CancellationToken stop)
    {
        Failure = failure;
        isBacklogsTurn = false;
        var wait = Task.Delay(pace.Failed(failure), clock, stop);
        problems.Raise(Topic, $"{failure.Message.TrimEnd('.')}. Frames are kept, and sent when it works again.");
        Progress.Fire();
        await wait;
    }

    private async Task IdleAsync(Task arrival, CancellationToken stop)
    {
        var untilReport = reportDueAt - clock.ElapsedNow();
        try
        {
            await arrival.WaitAsync(untilReport > ShortestIdle ? untilReport : ShortestIdle, clock, stop);
        }
        catch (TimeoutException)
        {
            // A report is due.
        }
    }

    private async Task ReportAsync(CancellationToken stop)
    {
        // The first report stays due until it succeeds, and the second follows at once to tell the offset that the first has measured.
        // After that, a report that fails does not hold up frames.
        if (serverClock.IsSettled)
        {
            reportDueAt = clock.ElapsedNow() + ReportEvery;
        }

        var askedAt = steady.Now;
        var serverTime = await uplink.ReportAsync(health(), stop);
        serverClock.Compare(serverTime, askedAt);
    }

    private async Task SendAsync(Batch batch, CancellationToken stop)
    {
        var payload = BinaryFrames.Write(batch.Frames);
        var count = batch.Frames.Count;
        var sentAt = clock.ElapsedNow();
        IngestReceipt receipt;
        try
        {
            receipt = await uplink.SendAsync(payload, canBeSmaller: count > 1 && payload.Length > Pace.SmallestBatchBytes, stop);
        }
        catch (UplinkException failure) when (failure.Fault == Fault.TooLarge)
        {
            if (count > 1)
            {
                pace.WasTooLarge(payload.Length);
                return;
            }

            receipt = new IngestReceipt(0, 0, [new Rejection(0, failure.Message)]);
        }

        var answeredFor = (long)receipt.Accepted + receipt.Duplicates + receipt.Rejected.Count;
        if (answeredFor < count)
        {
            throw new UplinkException(Fault.Passing, $"The receipt does not cover all {count} frames.");
        }

        tally.Count(receipt, count, payload.Length);
        spool.Acknowledge(batch);
        pace.Succeeded(payload.Length, clock.ElapsedNow() - sentAt);

        // The backlog gets a turn whenever the live frames have nearly caught up.
        isBacklogsTurn = batch.IsLive && spool.Size.Live <= count;
    }
}
