using System.Data.Common;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Npgsql;

namespace BsnCloud.Storage.Postgres;

/// <summary>
/// A connection can also die while it is being made. The <see cref="SilenceWatch"/> does not know it yet, and Npgsql's greeting
/// heeds no cancellation. So the pool has a short time limit, and gets a second try.
/// </summary>
internal sealed class PromptOpening : DbConnectionInterceptor
{
    public const int SecondsATry = 5;

    public static async Task OpenAsync(DbConnection connection, CancellationToken cancellation)
    {
        try
        {
            await connection.OpenAsync(cancellation);
        }
        catch (NpgsqlException failure) when (failure.InnerException is TimeoutException)
        {
            await connection.OpenAsync(cancellation);
        }
    }

    public override async ValueTask<InterceptionResult> ConnectionOpeningAsync(
        DbConnection connection, ConnectionEventData eventData, InterceptionResult result, CancellationToken cancellationToken = default)
    {
        await OpenAsync(connection, cancellationToken);
        return InterceptionResult.Suppress();
    }
}
