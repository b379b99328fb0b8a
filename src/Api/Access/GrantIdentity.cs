using System.Security.Claims;

namespace BsnCloud.Api.Access;

/// <summary>Carries a grant through ASP.NET Core's authentication, from the scheme that found it to the routes.</summary>
internal sealed class GrantIdentity(Grant grant, Claim[] claims) : ClaimsIdentity(ClaimsOf(grant, claims), grant.Credential.Kind.ToString())
{
    public Grant Grant => grant;

    private static Claim[] ClaimsOf(Grant grant, Claim[] others) =>
        [new Claim(ClaimTypes.NameIdentifier, grant.Credential.Id), new Claim(ClaimTypes.Role, grant.Role), .. others];
}

internal static class PrincipalGrant
{
    public static Grant? Grant(this ClaimsPrincipal? principal) => (principal?.Identity as GrantIdentity)?.Grant;
}
