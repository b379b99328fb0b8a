using BsnCloud.Domain.Time;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Messaging;

/// <summary>Sends, or gives up: everything on the bus is in the database too, so a lost message costs time and never data.</summary>
internal sealed partial class BusSender(TimeProvider clock, ILogger<BusSender> logger)
{
    private static readonly TimeSpan GiveUpAfter = TimeSpan.FromSeconds(3);

    private bool isFailing;

    public async Task TrySendAsync(Func<CancellationToken, Task> send, CancellationToken stopping)
    {
        using var deadline = new Deadline(GiveUpAfter, clock, stopping);
        try
        {
            await send(deadline.Token).WaitAsync(deadline.Token);
            var wasFailing = Interlocked.Exchange(ref isFailing, false);
            if (wasFailing)
            {
                LogRecovered();
            }
        }
        catch (Exception) when (stopping.IsCancellationRequested)
        {
            // The service is stopping.
        }
        catch (Exception failure)
        {
            var wasFailing = Interlocked.Exchange(ref isFailing, true);
            if (!wasFailing)
            {
                LogFailing(failure.GetBaseException().Message);
            }
        }
    }

    [LoggerMessage(201, LogLevel.Warning, "The bus takes no messages, so the other roles read from the database: {Cause}")]
    private partial void LogFailing(string cause);

    [LoggerMessage(202, LogLevel.Information, "The bus takes messages again")]
    private partial void LogRecovered();
}
