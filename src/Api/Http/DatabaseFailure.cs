using BsnCloud.Storage;

namespace BsnCloud.Api.Http;

internal static class DatabaseFailure
{
    /// <summary>Saves, and answers 409 with <paramref name="conflict"/> when a constraint refuses.</summary>
    public static async Task SaveOrConflictAsync(this BsnDb db, string conflict, CancellationToken cancellation)
    {
        try
        {
            await db.SaveChangesAsync(cancellation);
        }
        catch (Exception failure) when (Database.IsConflict(failure))
        {
            throw ProblemException.Conflict(conflict);
        }
    }
}
