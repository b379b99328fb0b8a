using BsnCloud.Storage;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace BsnCloud.Api.Http;

internal static class DatabaseFailure
{
    private const int SqliteConstraint = 19;

    /// <summary>Whether a unique index or a foreign key refused the write.</summary>
    public static bool IsConflict(Exception failure) => failure.GetBaseException()
        is SqliteException { SqliteErrorCode: SqliteConstraint }
        or PostgresException { SqlState: PostgresErrorCodes.UniqueViolation or PostgresErrorCodes.ForeignKeyViolation };

    /// <summary>Saves, and answers 409 with <paramref name="conflict"/> when a constraint refuses.</summary>
    public static async Task SaveOrConflictAsync(this BsnDb db, string conflict, CancellationToken cancellation)
    {
        try
        {
            await db.SaveChangesAsync(cancellation);
        }
        catch (Exception failure) when (IsConflict(failure))
        {
            throw ProblemException.Conflict(conflict);
        }
    }
}
