using BsnCloud.Domain.Alerts;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Storage.Alerts;

/// <summary>Raises alerts so that a repeat changes nothing. Whoever gets true back announces the alert.</summary>
public sealed class AlertStore(Database database)
{
    /// <summary>Decoding a fall again, with a late node or other frames, can move its impact by this much.</summary>
    private static readonly TimeSpan SameFallWithin = TimeSpan.FromSeconds(4.9);

    /// <summary>Stores the alert unless one with its id is stored.</summary>
    public async Task<bool> RaiseAsync(Alert alert, CancellationToken cancellation)
    {
        await using var db = database.Open();
        Task<bool> Exists() => db.Alerts.AnyAsync(other => other.Id == alert.Id, cancellation);
        if (await Exists())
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
            if (await Exists())
            {
                return false;
            }

            throw;
        }
    }

    /// <summary>Stores a fall's alert unless the subject has one for about the same moment.</summary>
    public async Task<bool> RaiseFallAsync(Alert alert, CancellationToken cancellation)
    {
        await using (var db = database.Open())
        {
            if (await FallsAround(db, alert.SubjectKey, alert.At).AnyAsync(cancellation))
            {
                return false;
            }
        }

        return await RaiseAsync(alert, cancellation);
    }

    /// <returns>The id of the fall's alert, if this was news.</returns>
    public async Task<Guid?> RecordGotUpAsync(int subjectKey, DateTimeOffset fallAt, DateTimeOffset gotUpAt, CancellationToken cancellation)
    {
        while (true)
        {
            await using var db = database.Open();
            if (await FallsAround(db, subjectKey, fallAt).OrderBy(alert => alert.At).FirstOrDefaultAsync(cancellation) is not { GotUpAt: null } fall)
            {
                return null;
            }

            try
            {
                fall.GotUpAt = gotUpAt;
                await db.SaveChangesAsync(cancellation);
                return fall.Id;
            }
            catch (DbUpdateConcurrencyException)
            {
                // Someone acknowledged it meanwhile: read it again.
            }
        }
    }

    private static IQueryable<Alert> FallsAround(BsnDb db, int? subjectKey, DateTimeOffset at)
    {
        var (from, to) = (at - SameFallWithin, at + SameFallWithin);
        return db.Alerts.Where(alert =>
            alert.SubjectKey == subjectKey && alert.Kind == AlertKind.Fall && alert.At >= from && alert.At <= to);
    }
}
