using BsnCloud.Storage;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace BsnCloud.Api.Access;

/// <summary>
/// Loads the data-protection key ring, one process at a time. Processes that start together on a new database would each
/// make a first key, and refuse each other's cookies until their daily reload.
/// </summary>
internal sealed class KeyRingStart(IServiceScopeFactory scopes, IDataProtectionProvider protection) : IHostedService
{
    private const long LockId = 0x62736E_6B657973; // "bsnkeys"

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        await using var scope = scopes.CreateAsyncScope();
        var database = scope.ServiceProvider.GetRequiredService<BsnDb>().Database;
        if (database.IsNpgsql())
        {
            await using var transaction = await database.BeginTransactionAsync(cancellationToken);
            await database.ExecuteSqlAsync($"select pg_advisory_xact_lock({LockId})", cancellationToken);
            protection.CreateProtector(nameof(KeyRingStart)).Protect([0]);
        }
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
