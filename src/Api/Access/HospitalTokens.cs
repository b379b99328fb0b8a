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

/// <summary>The configuration section <c>Jwt</c>.</summary>
internal sealed class JwtOptions : ProviderOptions
{
    public string? Audience { get; set; }

    public string RoleClaim { get; set; } = "roles";

    public string AdminRole { get; set; } = "bsn-admin";

    public string ReaderRole { get; set; } = "bsn-reader";
}

/// <summary>Lets the hospital's systems call with JWT access tokens from its own provider, in place of keys.</summary>
internal static class HospitalTokens
{
    public const string Scheme = "jwt";

    /// <summary>Returns whether tokens are switched on.</summary>
    public static bool AddHospitalTokens(this AuthenticationBuilder authentication, IConfiguration configuration)
    {
        var options = configuration.ReadSection<JwtOptions>("Jwt");
        if (!options.IsOn("Jwt"))
        {
            return false;
        }

        var audience = options.Audience is { Length: > 0 } given ? given : throw new InputException("Jwt:Authority needs Jwt:Audience.");
        authentication.AddJwtBearer(Scheme, bearer =>
        {
            bearer.Authority = options.Authority;
            bearer.Audience = audience;
            bearer.RequireHttpsMetadata = !options.IsLoopback;
            bearer.MapInboundClaims = false;
            bearer.TokenValidationParameters.ClockSkew = TimeSpan.FromSeconds(30);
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
        if (organization is null || (claims.FindFirstValue("sub") ?? claims.FindFirstValue("client_id")) is not { } name)
        {
            validated.Fail("The token names no subject, or the organization in Jwt:Organization does not exist.");
            return;
        }

        // A claim such as scope holds several values in one text. A valid token with neither role may do nothing.
        var held = claims.FindAll(options.RoleClaim).SelectMany(claim => claim.Value.Split(' ').Append(claim.Value)).ToList();
        var role = held.Contains(options.AdminRole) ? Role.Admin : held.Contains(options.ReaderRole) ? Role.Reader : "none";
        var credential =
            new Credential(CredentialKind.Token, $"{role} {name}", new DateTimeOffset(validated.SecurityToken.ValidTo, TimeSpan.Zero));
        validated.Principal = new Grant(credential, organization.Id, role, name, $"token {name}").ToPrincipal();
    }
}
