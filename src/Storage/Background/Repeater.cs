using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Storage.Background;

/// <summary>
/// A job that runs again and again, whatever fails. An outage is logged when it starts and when it ends, not at each try.
/// </summary>
public abstract partial class Repeater(TimeSpan period, TimeProvider clock, ILogger logger) : BackgroundService
{
    protected TimeProvider Clock => clock;

    protected abstract Task RunOnceAsync(CancellationToken cancellation);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(period, clock);
        var job = GetType().Name;
        var failing = false;
        try
        {
            do
            {
                try
                {
                    await RunOnceAsync(stoppingToken);
                    if (failing)
                    {
                        LogRecovered(logger, job);
                    }

                    failing = false;
                }
                catch (Exception failure) when (!stoppingToken.IsCancellationRequested)
                {
                    if (!failing)
                    {
                        LogFailing(logger, Database.IsFailure(failure) ? null : failure, job, failure.GetBaseException().Message);
                    }

                    failing = true;
                }
            }
            while (await timer.WaitForNextTickAsync(stoppingToken));
        }
        catch (Exception) when (stoppingToken.IsCancellationRequested)
        {
            // The service is stopping.
        }
    }

    [LoggerMessage(101, LogLevel.Error, "{Job} failed and keeps trying: {Cause}")]
    private static partial void LogFailing(ILogger logger, Exception? failure, string job, string cause);

    [LoggerMessage(102, LogLevel.Information, "{Job} works again")]
    private static partial void LogRecovered(ILogger logger, string job);
}
