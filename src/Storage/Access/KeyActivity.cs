using System.Collections.Concurrent;
using BsnCloud.Storage.Background;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Storage.Access;

/// <summary>Notes what gateways do, and stores it now and then, so that a gateway's status costs no write a frame.</summary>
public sealed class KeyActivity(Database database, TimeProvider clock, ILogger<KeyActivity> logger) : Repeater(TimeSpan.FromMilliseconds(500), clock, logger)
{
    private const int ContactEveryMs = 5_000;
    private const int LongestReason = 500;

    private readonly ConcurrentDictionary<Guid, long> contactNotedAt = new();
    private readonly ConcurrentDictionary<Guid, bool> contacts = new();
    private readonly ConcurrentDictionary<Guid, string> rejections = new();
    private readonly ConcurrentDictionary<Guid, string> reports = new();

    public void Contact(Guid keyId)
    {
        var now = Environment.TickCount64;
        if (!contactNotedAt.TryGetValue(keyId, out var before) || now - before >= ContactEveryMs)
        {
            (contactNotedAt[keyId], contacts[keyId]) = (now, true);
        }
    }

    public void Rejection(Guid keyId, string reason) =>
        rejections[keyId] = string.Concat(reason.EnumerateRunes().Where(rune => !System.Text.Rune.IsControl(rune)).Take(LongestReason));

    public void Health(Guid keyId, string json) => reports[keyId] = json;

    protected override async Task RunOnceAsync(CancellationToken cancellation)
    {
        if (contacts.IsEmpty && rejections.IsEmpty && reports.IsEmpty)
        {
            return;
        }

        var now = database.Clock.GetUtcNow();
        var (seen, refused, reported) = (Take(contacts).Select(pair => pair.Key).ToList(), Take(rejections), Take(reports));
        await using var db = database.Open();
        await database.TakeTurnAsync(
            async () =>
            {
                await using var transaction = database.IsPostgres ? null : await db.Database.BeginTransactionAsync(cancellation);
                await db.Keys.Where(key => seen.Contains(key.Id))
                    .ExecuteUpdateAsync(set => set.SetProperty(key => key.LastContactAt, now), cancellation);
                foreach (var (id, reason) in refused)
                {
                    await db.Keys.Where(key => key.Id == id)
                        .ExecuteUpdateAsync(set => set.SetProperty(key => key.LastRejection, reason).SetProperty(
                            key => key.LastRejectionAt, now), cancellation);
                }

                foreach (var (id, json) in reported)
                {
                    await db.Keys.Where(key => key.Id == id)
                        .ExecuteUpdateAsync(set => set.SetProperty(key => key.Health, json), cancellation);
                }

                await (transaction?.CommitAsync(cancellation) ?? Task.CompletedTask);
                return 0;
            },
            cancellation);
    }

    private static List<KeyValuePair<Guid, T>> Take<T>(ConcurrentDictionary<Guid, T> notes) => [.. notes.Where(notes.TryRemove)];
}
