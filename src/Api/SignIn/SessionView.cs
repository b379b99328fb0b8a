using System.Security.Claims;
using BsnCloud.Api.Access;
using BsnCloud.Storage;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace BsnCloud.Api.SignIn;

internal sealed record SessionUser(Guid Id, string Name, string Email, string Role, string Organization, IReadOnlyList<Guid> Wards);

/// <param name="CsrfToken">Empty while nobody is signed in.</param>
internal sealed record SessionView(
    SessionUser? User, string CsrfToken, bool SetupNeeded, bool Oidc, bool Simulated, DateTimeOffset ServerTime)
{
    public static async Task<SessionView> OfAsync(HttpContext context, ClaimsPrincipal? principal)
    {
        var services = context.RequestServices;
        var db = services.GetRequiredService<BsnDb>();
        SessionUser? user = null;
        if (principal.Grant() is { UserId: { } id } grant)
        {
            var organization = await db.Organizations.AsNoTracking()
                .SingleAsync(found => found.Id == grant.OrganizationId, context.RequestAborted);
            user = new SessionUser(id, grant.Name, grant.Actor, grant.Role, organization.Name, grant.Wards ?? []);
        }

        return new SessionView(
            user,
            principal?.FindFirstValue(Sessions.CsrfClaim) ?? "",
            SetupNeeded: user is null && !await db.Users.AnyAsync(context.RequestAborted),
            Oidc: await services.GetRequiredService<IAuthenticationSchemeProvider>().GetSchemeAsync(HospitalSignIn.Scheme) is not null,
            services.GetRequiredService<ApiOptions>().Simulated,
            services.GetRequiredService<TimeProvider>().GetUtcNow());
    }
}
