using System.Collections.Concurrent;
using BsnCloud.Domain.Time;
using BsnCloud.Storage.Audit;
using BsnCloud.Storage.Background;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Storage.Access;

/// <summary>Notes what gateways do, and stores it now and then, so that a gateway's status costs no write a frame.</summary>
public sealed class KeyActivity(Database database, TimeProvider clock, ILogger<KeyActivity> logger)
    : Repeater(period: TimeSpan.FromMilliseconds(500), clock, logger)
{
    private const int LongestReason = 500;
    private static readonly TimeSpan ContactEvery = TimeSpan.FromSeconds(5);

    private readonly ConcurrentDictionary<Guid, ElapsedTime> contactNotedAt = new();
    private readonly ConcurrentDictionary<Guid, bool> contacts = new();
    private readonly ConcurrentDictionary<Guid, string> rejections = new();
    private readonly ConcurrentDictionary<Guid, string> reports = new();

    public void Contact(Guid keyId)
    {
        var now = Clock.ElapsedNow();
        if (contactNotedAt.TryGetValue(keyId, out var before) && now - before < ContactEvery)
        {
            return;
        }

        contactNotedAt[keyId] = now;
        contacts[keyId] = true;
    }

    public void Rejection(Guid keyId, string reason) => rejections[keyId] = StorableText.Of(reason, LongestReason);

    public void Health(Guid keyId, string json) => reports[keyId] = json;

    protected override async Task RunOnceAsync(CancellationToken cancellation)
    {
        if (contacts.IsEmpty && rejections.IsEmpty && reports.IsEmpty)
        {
            return;
        }

        var notes = new Notes(Clock.GetUtcNow(), [.. Take(contacts).Keys], Take(rejections), Take(reports));
        await using var db = database.Open();
        await database.TakeTurnAsync(
            async () =>
            {
                await StoreAsync(db, notes, cancellation);
                return 0;
            },
            cancellation);
    }

    /// <summary>A note that is replaced meanwhile stays for the next round.</summary>
    private static Dictionary<Guid, T> Take<T>(ConcurrentDictionary<Guid, T> notes)
    {
        var taken = new Dictionary<Guid, T>();
        foreach (var note in notes)
        {
            if (notes.TryRemove(note))
            {
                taken[note.Key] = note.Value;
            }
        }

        return taken;
    }

    private static async Task UpdateKeysAsync(BsnDb db, Notes notes, CancellationToken cancellation)
    {
        await db.Keys
            .Where(key => notes.Contacts.Contains(key.Id))
            .ExecuteUpdateAsync(set => set.SetProperty(key => key.LastContactAt, notes.At), cancellation);

        foreach (var (id, reason) in notes.Rejections)
        {
            await db.Keys
                .Where(key => key.Id == id)
                .ExecuteUpdateAsync(
                    set => set.SetProperty(key => key.LastRejection, reason).SetProperty(key => key.LastRejectionAt, notes.At),
                    cancellation);
        }

        foreach (var (id, json) in notes.Reports)
        {
            await db.Keys
                .Where(key => key.Id == id)
                .ExecuteUpdateAsync(set => set.SetProperty(key => key.Health, json), cancellation);
        }
    }

    /// <summary>SQLite pays for each commit. On PostgreSQL, two processes that held several keys' rows could deadlock.</summary>
    private async Task StoreAsync(BsnDb db, Notes notes, CancellationToken cancellation)
    {
        if (database.IsPostgres)
        {
            await UpdateKeysAsync(db, notes, cancellation);
            return;
        }

        await using var transaction = await db.Database.BeginTransactionAsync(cancellation);
        await UpdateKeysAsync(db, notes, cancellation);
        await transaction.CommitAsync(cancellation);
    }

    private sealed record Notes(
        DateTimeOffset At, List<Guid> Contacts, Dictionary<Guid, string> Rejections, Dictionary<Guid, string> Reports);
}
