using Microsoft.Extensions.Logging;

namespace BsnCloud.Messaging;

/// <summary>Sends, or gives up: everything on the bus is in the database too, so a lost message costs time and never data.</summary>
internal sealed partial class BusSender(ILogger<BusSender> logger)
{
    private static readonly TimeSpan GiveUpAfter = TimeSpan.FromSeconds(3);

    private int failing;

    public async Task TrySendAsync(Func<CancellationToken, Task> send, CancellationToken stopping)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        limit.CancelAfter(GiveUpAfter);
        try
        {
            await send(limit.Token).WaitAsync(limit.Token);
            if (Interlocked.Exchange(ref failing, 0) == 1)
            {
                LogRecovered();
            }
        }
        catch (Exception failure)
        {
            if (!stopping.IsCancellationRequested && Interlocked.Exchange(ref failing, 1) == 0)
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
