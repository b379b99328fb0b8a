using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Time;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Storage.Alerts;

/// <summary>Stores alerts so that a repeat changes nothing, and two writers never overwrite each other.</summary>
public sealed class AlertStore(Database database)
{
    private const int Attempts = 10;

    /// <summary>Decoding a fall again, with a late node or other frames, can move its impact by this much.</summary>
    private static readonly TimeSpan SameFallWithin = TimeSpan.FromSeconds(4.9);

    /// <summary>The unresolved alerts, and the notices about gateways that a person resolved after the given time.</summary>
    public async Task<List<Alert>> ReadCurrentAsync(ReceivedTime noticesResolvedAfter, CancellationToken cancellation)
    {
        var after = noticesResolvedAfter.ToDateTimeOffset();
        await using var db = database.Open();
        return await db.Alerts.AsNoTracking().Include(alert => alert.Covers)
            .Where(alert => alert.State == AlertState.Open || alert.State == AlertState.Acknowledged
                || (alert.SubjectKey == null && alert.ResolvedBy != null && alert.ResolvedAt > after))
            .ToListAsync(cancellation);
    }

    public async Task<List<Alert>> ReadChangedAsync(ReceivedTime since, CancellationToken cancellation)
    {
        var from = since.ToDateTimeOffset();
        await using var db = database.Open();
        return await db.Alerts.AsNoTracking().Include(alert => alert.Covers).Where(alert => alert.UpdatedAt >= from)
            .ToListAsync(cancellation);
    }

    /// <summary>Those of the ids that are stored, without their covers.</summary>
    public async Task<List<Alert>> ReadAsync(IReadOnlyCollection<Guid> ids, CancellationToken cancellation)
    {
        await using var db = database.Open();
        var found = new List<Alert>();
        foreach (var some in ids.Chunk(500))
        {
            found.AddRange(await db.Alerts.AsNoTracking().Where(alert => some.Contains(alert.Id)).ToListAsync(cancellation));
        }

        return found;
    }

    /// <summary>The id of the subject's fall at about that moment, if there is one.</summary>
    public Task<Guid?> FindFallAsync(int subjectKey, MeasuredTime at, CancellationToken cancellation) =>
        FindAsync(subjectKey, AlertKind.Fall, at, SameFallWithin, cancellation);

    public async Task<Guid?> FindAsync(int subjectKey, string kind, MeasuredTime at, TimeSpan within, CancellationToken cancellation)
    {
        var from = (at - within).ToDateTimeOffset();
        var to = (at + within).ToDateTimeOffset();
        await using var db = database.Open();
        return await db.Alerts
            .Where(alert => alert.SubjectKey == subjectKey && alert.Kind == kind && alert.At >= from && alert.At <= to)
            .OrderBy(alert => alert.At)
            .Select(alert => (Guid?)alert.Id)
            .FirstOrDefaultAsync(cancellation);
    }

    /// <summary>Stores the alert unless one with its id is stored.</summary>
    public async Task<bool> RaiseAsync(Alert alert, CancellationToken cancellation)
    {
        await using var db = database.Open();
        Task<bool> ExistsAsync() => db.Alerts.AnyAsync(other => other.Id == alert.Id, cancellation);
        if (await ExistsAsync())
        {
            return false;
        }

        try
        {
            db.Alerts.Add(alert);
            await db.SaveChangesAsync(cancellation);
            return true;
        }
        catch (DbUpdateException)
        {
            if (await ExistsAsync())
            {
                return false;
            }

            throw;
        }
    }

    /// <summary>Stores a fall's alert unless the subject has one for about the same moment.</summary>
    public async Task<bool> RaiseFallAsync(Alert alert, CancellationToken cancellation)
    {
        var subjectKey = alert.SubjectKey ?? throw new ArgumentException("A fall has a subject.", nameof(alert));
        if (await FindFallAsync(subjectKey, MeasuredTime.From(alert.At), cancellation) is not null)
        {
            return false;
        }

        return await RaiseAsync(alert, cancellation);
    }

    /// <summary>Changes one alert. When somebody else comes first, it is read and changed again.</summary>
    /// <returns>Null when no such alert is stored.</returns>
    public async Task<UpdatedAlert?> UpdateAsync(Guid id, Action<Alert> change, CancellationToken cancellation)
    {
        for (var attempt = 1; ; attempt++)
        {
            await using var db = database.Open();
            var alert = await db.Alerts.AsTracking().Include(stored => stored.Covers)
                .FirstOrDefaultAsync(stored => stored.Id == id, cancellation);
            if (alert is null)
            {
                return null;
            }

            change(alert);
            if (!db.ChangeTracker.HasChanges())
            {
                return new UpdatedAlert(alert, HasChanged: false);
            }

            try
            {
                await db.SaveChangesAsync(cancellation);
                return new UpdatedAlert(alert, HasChanged: true);
            }
            catch (DbUpdateConcurrencyException) when (attempt < Attempts)
            {
                // A colleague or an escalation came first.
            }
        }
    }

    /// <summary>Changes alerts that were read earlier, in one commit. Those that somebody has changed since are left alone.</summary>
    /// <returns>The ids of those that were stored.</returns>
    public async Task<IReadOnlyList<Guid>> UpdateAllAsync(IReadOnlyList<Alert> read, Action<Alert> change, CancellationToken cancellation)
    {
        await using var db = database.Open();
        db.AttachRange(read);
        foreach (var alert in read)
        {
            change(alert);

            // A change to its covers alone is a revision too.
            db.Entry(alert).Property(revised => revised.UpdatedAt).IsModified = true;
        }

        var ids = read.Select(alert => alert.Id).ToList();
        while (ids.Count > 0)
        {
            try
            {
                await db.SaveChangesAsync(cancellation);
                break;
            }
            catch (DbUpdateConcurrencyException raced)
            {
                foreach (var entry in raced.Entries)
                {
                    var id = entry.Entity is AlertCover cover ? cover.AlertId : ((Alert)entry.Entity).Id;
                    ids.Remove(id);
                    Detach(db, read.First(alert => alert.Id == id));
                }
            }
        }

        return ids;
    }

    private static void Detach(BsnDb db, Alert alert)
    {
        foreach (var cover in alert.Covers.ToList())
        {
            db.Entry(cover).State = EntityState.Detached;
        }

        db.Entry(alert).State = EntityState.Detached;
    }
}

public sealed record UpdatedAlert(Alert Alert, bool HasChanged);
