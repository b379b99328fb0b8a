using BsnCloud.Domain.Access;
using BsnCloud.Storage;
using BsnCloud.Storage.Access;

namespace BsnCloud.Api.Administration;

/// <summary>Keys for an operator who holds the store itself, and so needs no sign-in.</summary>
public sealed class KeyAdministration(BsnDb db, TimeProvider clock)
{
    /// <summary>Creates the organization too, if need be.</summary>
    /// <returns>The key's secret.</returns>
    public async Task<string> CreateAsync(KeyOrder order, CancellationToken cancellation)
    {
        var owner = await db.EnsureOrganizationAsync(order.Organization, cancellation);
        var (key, secret) = ApiKey.Issue(owner.Id, order.Name, order.KeyRole, clock.GetUtcNow());
        db.Keys.Add(key);
        db.AuditCommand(owner.Id, "CreateKey", $"{order.KeyRole} key {order.Name} ({key.Prefix})", clock);
        await db.SaveChangesAsync(cancellation);
        return secret;
    }
}
