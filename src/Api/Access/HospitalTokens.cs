using System.Security.Claims;
using BsnCloud.Domain;
using BsnCloud.Domain.Access;
using BsnCloud.Storage;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace BsnCloud.Api.Access;

/// <summary>Lets the hospital's systems call with JWT access tokens from its own provider, in place of keys.</summary>
internal static class HospitalTokens
{
    public const string Scheme = "jwt";

    // No policy takes this role, so a valid token that holds neither of ours may do nothing.
    private const string NoRole = "none";

    private static readonly TimeSpan ClockSkew = TimeSpan.FromSeconds(30);

    /// <summary>Returns whether tokens are switched on.</summary>
    public static bool AddHospitalTokens(this AuthenticationBuilder authentication, IConfiguration configuration)
    {
        var options = configuration.ReadSection<JwtOptions>("Jwt");
        if (!options.IsOn)
        {
            return false;
        }

        options.Validate("Jwt");
        if (string.IsNullOrEmpty(options.Audience))
        {
            throw new InputException("Jwt:Authority needs Jwt:Audience.");
        }

        authentication.AddJwtBearer(Scheme, bearer =>
        {
            bearer.Authority = options.Authority;
            bearer.Audience = options.Audience;
            bearer.RequireHttpsMetadata = !options.IsLoopback;
            bearer.MapInboundClaims = false;
            bearer.TokenValidationParameters.ClockSkew = ClockSkew;
            bearer.Events.OnMessageReceived = received =>
            {
                received.Token = BearerToken.Of(received.Request);
                return Task.CompletedTask;
            };
            bearer.Events.OnTokenValidated = validated => GrantAsync(validated, options);
        });
        return true;
    }

    private static async Task GrantAsync(TokenValidatedContext validated, JwtOptions options)
    {
        var claims = validated.Principal!;
        var db = validated.HttpContext.RequestServices.GetRequiredService<BsnDb>();
        var organization = await db.Organizations.AsNoTracking()
            .FirstOrDefaultAsync(organization => organization.Name == options.Organization, validated.HttpContext.RequestAborted);
        var name = claims.FindFirstValue("sub") ?? claims.FindFirstValue("client_id");
        if (organization is null || name is null)
        {
            validated.Fail("The token names no subject, or the organization in Jwt:Organization does not exist.");
            return;
        }

        var role = RoleOf(claims, options);
        var expiresAt = new DateTimeOffset(validated.SecurityToken.ValidTo, TimeSpan.Zero);
        var credential = new Credential(CredentialKind.Token, $"{role} {name}", expiresAt);
        validated.Principal = new Grant(credential, organization.Id, role, name, $"token {name}").ToPrincipal();
    }

    private static string RoleOf(ClaimsPrincipal claims, JwtOptions options)
    {
        var held = new HashSet<string>();
        foreach (var claim in claims.FindAll(options.RoleClaim))
        {
            held.Add(claim.Value);

            // A claim such as scope holds several values in one text.
            held.UnionWith(claim.Value.Split(' '));
        }

        if (held.Contains(options.AdminRole))
        {
            return Role.Admin;
        }

        return held.Contains(options.ReaderRole) ? Role.Reader : NoRole;
    }
}
