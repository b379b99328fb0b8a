using BsnCloud.Domain.Frames;
using BsnCloud.Gateway.Spooling;
using BsnCloud.Gateway.Uplinks;

namespace BsnCloud.Gateway.Agent;

/// <summary>Empties the spool into the uplink, and reports the gateway's health in between.</summary>
internal sealed class Sender(
    Spool spool, IUplink uplink, SteadyClock clock, ServerClock serverClock, Tally tally, Problems problems, Func<GatewayHealth> health)
{
    private const long ReportEveryMs = 30_000;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private readonly Pace pace = new();
    private long reportDueMs;
    private bool backlogsTurn;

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
            var arrival = Arrival.Next;
            try
            {
                if (clock.NowMs >= reportDueMs)
                {
                    await ReportAsync(stop);
                }

                var batch = spool.Peek(pace.BatchBytes, preferLive: !backlogsTurn);
                if (batch is not null)
                {
                    await SendAsync(batch, stop);
                }

                Failure = null;
                problems.Clear("uplink", "The server is answering again.");
                Progress.Fire();
                if (batch is null)
                {
                    await IdleAsync(arrival, stop);
                }
            }
            catch (UplinkException failure)
            {
                (Failure, backlogsTurn) = (failure, false);
                var wait = Task.Delay(pace.Failed(failure), clock.Time, stop);
                problems.Raise("uplink", $"{failure.Message.TrimEnd('.')}. Frames are kept, and sent when it works again.");
                Progress.Fire();
                await wait;
            }
        }
    }

    private async Task IdleAsync(Task arrival, CancellationToken stop)
    {
        try
        {
            await arrival.WaitAsync(TimeSpan.FromMilliseconds(Math.Max(1, reportDueMs - clock.NowMs)), clock.Time, stop);
        }
        catch (TimeoutException)
        {
            // A report is due.
        }
    }

    private async Task ReportAsync(CancellationToken stop)
    {
        var (askedMs, isFirst) = (clock.NowMs, !serverClock.IsSettled);

        // Once the clock is settled, a report that fails does not hold up frames.
        reportDueMs = isFirst ? 0 : askedMs + ReportEveryMs;
        serverClock.Compare(await PatientlyAsync(timeout => uplink.ReportAsync(health(), timeout), stop), askedMs);

        // The second report comes at once, to tell the offset that the first has measured.
        reportDueMs = isFirst ? 0 : reportDueMs;
    }

    private async Task SendAsync(Batch batch, CancellationToken stop)
    {
        var (payload, count, sentAt) = (BinaryFrames.Write(batch.Frames), batch.Frames.Count, clock.Uptime);
        IngestReceipt receipt;
        try
        {
            receipt = await PatientlyAsync(timeout => uplink.SendAsync(payload, timeout), stop);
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

        if ((long)receipt.Accepted + receipt.Duplicates + receipt.Rejected.Count < count)
        {
            throw new UplinkException(Fault.Passing, $"The receipt does not cover all {count} frames.");
        }

        tally.Count(receipt, count, payload.Length);
        spool.Acknowledge(batch);
        pace.Succeeded(payload.Length, clock.Uptime - sentAt);

        // The backlog gets a turn whenever the live frames have nearly caught up.
        backlogsTurn = batch.IsLive && spool.Size.Live <= count;
    }

    private static async Task<T> PatientlyAsync<T>(Func<CancellationToken, Task<T>> exchange, CancellationToken stop)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(stop);
        timeout.CancelAfter(Patience);
        try
        {
            return await exchange(timeout.Token);
        }
        catch (Exception) when (timeout.IsCancellationRequested)
        {
            stop.ThrowIfCancellationRequested();
            throw new UplinkException(Fault.Passing, $"The server did not answer within {Patience.TotalSeconds} s.");
        }
    }
}
