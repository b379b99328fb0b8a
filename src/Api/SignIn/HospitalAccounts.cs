using System.Security.Claims;
using BsnCloud.Storage;
using BsnCloud.Storage.Access;
using Microsoft.AspNetCore.Identity;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Api.SignIn;

/// <summary>Finds the account of somebody whom the hospital's provider has signed in.</summary>
internal sealed class HospitalAccounts(UserManager<User> users, BsnDb db, OidcOptions options)
{
    /// <summary>The first sign-in finds the account by verified address. From then on only that identity opens it.</summary>
    public async Task<User?> FindAsync(ClaimsPrincipal person, CancellationToken cancellation)
    {
        // The framework refuses an identity token that has no subject.
        var identity = new UserLoginInfo(options.Authority.TrimEnd('/'), person.FindFirstValue("sub")!, null);
        if (await users.FindByLoginAsync(identity.LoginProvider, identity.ProviderKey) is { } known)
        {
            return await IsInOrganizationAsync(known, cancellation) ? known : null;
        }

        if (VerifiedEmailOf(person) is not { } email)
        {
            return null;
        }

        var user = await users.FindByNameAsync(email);
        if (user is null || !await IsInOrganizationAsync(user, cancellation))
        {
            return null;
        }

        return await TryLinkAsync(user, identity) ? user : null;
    }

    private string? VerifiedEmailOf(ClaimsPrincipal person)
    {
        var isVerified = bool.TryParse(person.FindFirstValue("email_verified"), out var said) ? said : options.TrustEmail;
        return isVerified ? person.FindFirstValue("email") : null;
    }

    private Task<bool> IsInOrganizationAsync(User user, CancellationToken cancellation) =>
        db.Organizations.AnyAsync(found => found.Id == user.OrganizationId && found.Name == options.Organization, cancellation);

    /// <summary>False when the account belongs to another identity at this provider.</summary>
    private async Task<bool> TryLinkAsync(User user, UserLoginInfo identity)
    {
        var linked = await users.GetLoginsAsync(user);
        if (linked.Any(other => other.LoginProvider == identity.LoginProvider))
        {
            return false;
        }

        var result = await users.AddLoginAsync(user, identity);
        return result.Succeeded;
    }
}
