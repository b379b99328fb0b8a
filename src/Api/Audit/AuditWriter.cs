using System.Threading.Channels;
using BsnCloud.Storage;
using BsnCloud.Storage.Audit;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Api.Audit;

/// <summary>Stores audit entries, as many to one commit as gathered during the last.</summary>
internal sealed partial class AuditWriter(Database database, TimeProvider clock, ILogger<AuditWriter> logger) : BackgroundService
{
    private const int BatchSize = 500;
    private const int MaxWaiting = 50_000;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(2);

    private readonly Channel<Waiting> queue = Channel.CreateBounded<Waiting>(new BoundedChannelOptions(MaxWaiting) { SingleReader = true });

    /// <summary>
    /// Waits for the commit, but not for long: a database that cannot write must not keep a nurse from reading the
    /// alerts. The entry then stays queued and is tried again.
    /// </summary>
    public async Task WriteAsync(AuditEntry entry)
    {
        var stored = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        if (!queue.Writer.TryWrite(new Waiting(entry, stored)))
        {
            LogLost(entry.Action, entry.Id);
            return;
        }

        await stored.Task.WaitAsync(Patience, clock).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // Stopping closes the queue, and what is in it is still stored.
        await using var closing = stoppingToken.Register(() => queue.Writer.TryComplete());
        while (await queue.Reader.WaitToReadAsync(CancellationToken.None))
        {
            var batch = TakeBatch();
            await StoreAsync(batch.ConvertAll(waiting => waiting.Entry), stoppingToken);
            foreach (var waiting in batch)
            {
                waiting.Stored.SetResult();
            }
        }
    }

    private List<Waiting> TakeBatch()
    {
        var batch = new List<Waiting>();
        while (batch.Count < BatchSize && queue.Reader.TryRead(out var waiting))
        {
            batch.Add(waiting);
        }

        return batch;
    }

    private async Task StoreAsync(List<AuditEntry> entries, CancellationToken stoppingToken)
    {
        var isStored = await TryStoreAsync(entries, isRetry: false);
        while (!isStored)
        {
            await Task.Delay(RetryAfter, clock, stoppingToken);
            isStored = await TryStoreAsync(entries, isRetry: true);
        }
    }

    private async Task<bool> TryStoreAsync(List<AuditEntry> entries, bool isRetry)
    {
        try
        {
            await using var db = database.Open();

            // A commit whose reply was lost has happened all the same.
            var first = entries[0].Id;
            if (isRetry && await db.Set<AuditEntry>().AnyAsync(entry => entry.Id == first))
            {
                return true;
            }

            db.AddRange(entries);
            await db.SaveChangesAsync();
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

    private readonly record struct Waiting(AuditEntry Entry, TaskCompletionSource Stored);
}
