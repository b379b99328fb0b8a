using BsnCloud.Api.Users;
using BsnCloud.Domain;
using BsnCloud.Storage;
using BsnCloud.Storage.Access;

namespace BsnCloud.Api.Administration;

/// <summary>Accounts for an operator who holds the store itself. Each audit entry is saved with its change.</summary>
public sealed class AccountAdministration(Accounts accounts, BsnDb db, TimeProvider clock)
{
    /// <summary>Creates the organization too, if need be.</summary>
    public async Task CreateAsync(string organization, NewUser user, CancellationToken cancellation)
    {
        if (await accounts.FindAsync(user.Email) is not null)
        {
            throw new InputException($"{user.Email} has an account already. To set its password, use bsn admin reset-password.");
        }

        var owner = await db.EnsureOrganizationAsync(organization, cancellation);
        db.AuditCommand(owner.Id, "CreateUser", $"{user.Email}, {user.Role}", clock);
        await accounts.CreateAsync(owner.Id, user, cancellation);
    }

    public async Task ResetPasswordAsync(string email, string password, CancellationToken cancellation)
    {
        var user = await accounts.FindAsync(email) ?? throw new InputException($"Nobody has the e-mail address {email} in this store.");
        db.AuditCommand(user.OrganizationId, "ResetPassword", email, clock);
        await accounts.SetPasswordAsync(user, password, keptSession: null, cancellation);
    }
}
