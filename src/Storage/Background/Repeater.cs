using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Storage.Background;

/// <summary>
/// A job that runs again and again, whatever fails. An outage is logged when it starts and when it ends, not at each try.
/// </summary>
public abstract partial class Repeater(TimeSpan period, TimeProvider clock, ILogger logger) : BackgroundService
{
    private bool isFailing;

    protected TimeProvider Clock => clock;

    private string Job => GetType().Name;

    protected abstract Task RunOnceAsync(CancellationToken cancellation);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(period, clock);
        try
        {
            do
            {
                await TryOnceAsync(stoppingToken);
            }
            while (await timer.WaitForNextTickAsync(stoppingToken));
        }
        catch (Exception) when (stoppingToken.IsCancellationRequested)
        {
            // The service is stopping.
        }
    }

    private async Task TryOnceAsync(CancellationToken stopping)
    {
        try
        {
            await RunOnceAsync(stopping);
            if (isFailing)
            {
                LogRecovered(logger, Job);
            }

            isFailing = false;
        }
        catch (Exception failure) when (!stopping.IsCancellationRequested)
        {
            if (!isFailing)
            {
                // A database that is down needs no stack trace.
                LogFailing(logger, Database.IsFailure(failure) ? null : failure, Job, failure.GetBaseException().Message);
            }

            isFailing = true;
        }
    }

    [LoggerMessage(101, LogLevel.Error, "{Job} failed and keeps trying: {Cause}")]
    private static partial void LogFailing(ILogger logger, Exception? failure, string job, string cause);

    [LoggerMessage(102, LogLevel.Information, "{Job} works again")]
    private static partial void LogRecovered(ILogger logger, string job);
}
