using BsnCloud.Storage;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Hosting;

namespace BsnCloud.Api.Access;

/// <summary>
/// Loads the data-protection key ring, one process at a time. Processes that start together on a new database would each
/// make a first key, and refuse each other's cookies until their daily reload.
/// </summary>
internal sealed class KeyRingStart(Database database, IDataProtectionProvider protection) : IHostedService
{
    private const long LockId = 0x62736E_6B657973; // "bsnkeys"

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        if (!database.IsPostgres)
        {
            return;
        }

        await using var db = database.Open();
        await using var transaction = await db.Database.BeginTransactionAsync(cancellationToken);
        await db.Database.ExecuteSqlAsync($"select pg_advisory_xact_lock({LockId})", cancellationToken);

        // Protecting anything loads the ring, and makes its first key.
        protection.CreateProtector(nameof(KeyRingStart)).Protect([0]);
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
