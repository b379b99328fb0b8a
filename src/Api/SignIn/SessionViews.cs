using System.Security.Claims;
using BsnCloud.Api.Access;
using BsnCloud.Storage;
using Microsoft.AspNetCore.Authentication;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Api.SignIn;

/// <summary>Tells a page who is signed in, and how one can sign in.</summary>
internal sealed class SessionViews(BsnDb db, IAuthenticationSchemeProvider schemes, ApiOptions options, TimeProvider clock)
{
    public async Task<SessionView> OfAsync(ClaimsPrincipal? principal, CancellationToken cancellation)
    {
        var user = await UserOfAsync(principal, cancellation);
        var csrfToken = principal?.FindFirstValue(Sessions.CsrfClaim) ?? "";
        var setupNeeded = user is null && !await db.Users.AnyAsync(cancellation);
        var oidc = await HospitalSignIn.IsOnAsync(schemes);
        return new SessionView(user, csrfToken, setupNeeded, oidc, options.Simulated, clock.GetUtcNow());
    }

    private async Task<SessionUser?> UserOfAsync(ClaimsPrincipal? principal, CancellationToken cancellation)
    {
        if (principal.Grant() is not { UserId: { } id } grant)
        {
            return null;
        }

        var organization = await db.Organizations.AsNoTracking().SingleAsync(found => found.Id == grant.OrganizationId, cancellation);
        return new SessionUser(id, grant.Name, grant.Actor, grant.Role, organization.Name, grant.Wards ?? []);
    }
}
