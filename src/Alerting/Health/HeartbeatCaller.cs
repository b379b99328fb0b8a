using BsnCloud.Domain.Time;
using BsnCloud.Storage.Background;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Alerting.Health;

/// <summary>Calls a monitor outside while a fall would be alerted. A dead service cannot report itself, so its silence does.</summary>
internal sealed partial class HeartbeatCaller(
    HeartbeatOptions options, AlertingProof proof, TimeProvider clock, ILogger<HeartbeatCaller> logger) : Repeater(Tick, clock, logger)
{
    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(5);

    private readonly TimeSpan interval = TimeSpan.FromSeconds(options.IntervalSeconds);

    private readonly HttpClient http = new(new SocketsHttpHandler
    {
        AllowAutoRedirect = false,
        UseCookies = false,

        // A trace would hold the address.
        ActivityHeadersPropagator = null,
        PooledConnectionLifetime = TimeSpan.FromMinutes(2),
    })
    {
        // Each call has a deadline by the injected clock.
        Timeout = Timeout.InfiniteTimeSpan,
        DefaultRequestHeaders = { { "User-Agent", "BsnCloud" } },
    };

    private ElapsedTime? dueAt;
    private bool isFailing;

    public override void Dispose()
    {
        http.Dispose();
        base.Dispose();
    }

    public async Task CallIfDueAsync(CancellationToken cancellation)
    {
        // At the nearest tick, or one that comes a moment early would put the call off by a whole one.
        var now = Clock.ElapsedNow();
        if (now + (Tick / 2) < dueAt || await proof.CheckAsync(cancellation) is not { Fault: null })
        {
            return;
        }

        var error = await CallAsync(cancellation);
        var retriesSooner = error is not null && RetryAfter < interval;
        dueAt = now + (retriesSooner ? RetryAfter : interval);
        if (error is not null && !isFailing)
        {
            LogFailing(error);
        }
        else if (error is null && isFailing)
        {
            LogRecovered();
        }

        isFailing = error is not null;
    }

    protected override Task RunOnceAsync(CancellationToken cancellation) => CallIfDueAsync(cancellation);

    /// <returns>What went wrong, never in an exception's words, which may hold the address. Null when the monitor took the call.</returns>
    private async Task<string?> CallAsync(CancellationToken cancellation)
    {
        using var deadline = new Deadline(Patience, Clock, cancellation);
        try
        {
            using var response = await http.GetAsync(options.Url, HttpCompletionOption.ResponseHeadersRead, deadline.Token);
            return response.IsSuccessStatusCode ? null : $"it answered {(int)response.StatusCode}";
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return $"it did not answer within {Patience.TotalSeconds} s";
        }
        catch (HttpRequestException failure)
        {
            return failure.HttpRequestError.ToString();
        }
    }

    [LoggerMessage(620, LogLevel.Warning, "Heartbeat:Url cannot be called, and is tried again: {Cause}")]
    private partial void LogFailing(string cause);

    [LoggerMessage(621, LogLevel.Information, "Heartbeat:Url answers again")]
    private partial void LogRecovered();
}
