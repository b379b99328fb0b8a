using System.Threading.Channels;
using BsnCloud.Storage;
using BsnCloud.Storage.Audit;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Api.Audit;

/// <summary>Stores audit entries, as many to one commit as gathered during the last.</summary>
internal sealed partial class AuditWriter(Database database, ILogger<AuditWriter> logger) : BackgroundService
{
    private const int BatchSize = 500;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private readonly Channel<(AuditEntry Entry, TaskCompletionSource Stored)> queue =
        Channel.CreateBounded<(AuditEntry, TaskCompletionSource)>(new BoundedChannelOptions(50_000) { SingleReader = true });

    /// <summary>
    /// Waits for the commit, but not for long: a database that cannot write must not keep a nurse from reading the
    /// alerts. The entry then stays queued and is tried again.
    /// </summary>
    public async Task WriteAsync(AuditEntry entry)
    {
        var stored = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        if (!queue.Writer.TryWrite((entry, stored)))
        {
            LogLost(entry.Action, entry.Id);
            return;
        }

        await stored.Task.WaitAsync(Patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await using var closing = stoppingToken.Register(() => queue.Writer.TryComplete());
        var batch = new List<(AuditEntry Entry, TaskCompletionSource Stored)>();
        while (await queue.Reader.WaitToReadAsync(CancellationToken.None))
        {
            while (batch.Count < BatchSize && queue.Reader.TryRead(out var item))
            {
                batch.Add(item);
            }

            for (var again = false; !await TryStoreAsync([.. batch.Select(item => item.Entry)], again); again = true)
            {
                await Task.Delay(Patience, stoppingToken);
            }

            batch.ForEach(item => item.Stored.SetResult());
            batch.Clear();
        }
    }

    private async Task<bool> TryStoreAsync(List<AuditEntry> entries, bool again)
    {
        try
        {
            await using var db = database.Open();

            // A commit whose reply was lost has happened all the same.
            var first = entries[0].Id;
            if (!again || !await db.Set<AuditEntry>().AnyAsync(entry => entry.Id == first))
            {
                db.AddRange(entries);
                await db.SaveChangesAsync();
            }

            return true;
        }
        catch (Exception failure)
        {
            LogDelayed(failure, entries.Count);
            return false;
        }
    }

    [LoggerMessage(Level = LogLevel.Error, Message = "{Count} audit entries could not be stored; trying again")]
    private partial void LogDelayed(Exception failure, int count);

    [LoggerMessage(Level = LogLevel.Critical, Message = "The audit queue is full or closed; entry {Id} of {Action} is lost")]
    private partial void LogLost(string action, Guid id);
}
