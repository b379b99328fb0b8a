using System.Data.Common;
using Microsoft.EntityFrameworkCore.Diagnostics;

namespace BsnCloud.Storage.Postgres;

/// <summary>Gives EF Core's writes their <see cref="TransactionSettings"/>. Its reads cost nothing more.</summary>
internal sealed class DurableWrites : DbCommandInterceptor, IDbTransactionInterceptor
{
    public DbTransaction TransactionStarted(DbConnection connection, TransactionEndEventData eventData, DbTransaction result)
    {
        using var command = SettingsFor(connection, eventData);
        command.ExecuteNonQuery();
        return result;
    }

    public async ValueTask<DbTransaction> TransactionStartedAsync(
        DbConnection connection, TransactionEndEventData eventData, DbTransaction result, CancellationToken cancellationToken = default)
    {
        await using var command = SettingsFor(connection, eventData);
        await command.ExecuteNonQueryAsync(cancellationToken);
        return result;
    }

    public override InterceptionResult<int> NonQueryExecuting(DbCommand command, CommandEventData eventData, InterceptionResult<int> result)
    {
        // Outside a transaction, the statements of one command still commit together.
        var isOnItsOwn = eventData.Context?.Database.CurrentTransaction is null;
        var mustStandAlone = eventData.CommandSource == CommandSource.Migrations
            || command.CommandText.StartsWith("vacuum", StringComparison.OrdinalIgnoreCase);
        if (isOnItsOwn && !mustStandAlone)
        {
            command.CommandText = $"{TransactionSettings.Durable};\n{command.CommandText}";
        }

        return result;
    }

    public override ValueTask<InterceptionResult<int>> NonQueryExecutingAsync(
        DbCommand command, CommandEventData eventData, InterceptionResult<int> result, CancellationToken cancellationToken = default) =>
        new(NonQueryExecuting(command, eventData, result));

    private static DbCommand SettingsFor(DbConnection connection, TransactionEndEventData eventData)
    {
        var isSaving = eventData.Context?.ChangeTracker.HasChanges() == true;
        var command = connection.CreateCommand();
        command.CommandText = isSaving ? TransactionSettings.DurableAndBrisk : TransactionSettings.DurableAndPatient;
        return command;
    }
}
