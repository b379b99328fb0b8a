using BsnCloud.Api.SignIn;
using BsnCloud.Api.Users;
using BsnCloud.Storage;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Identity;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace BsnCloud.Api.Access;

internal static class AccessSetup
{
    private const string Scheme = "bsn";

    public static void AddAccess(this IServiceCollection services, ApiOptions options, IConfiguration configuration)
    {
        services.AddHostedService<KeyRingStart>();
        services.AddDataProtection().SetApplicationName("BsnCloud").PersistKeysToDbContext<BsnDb>();
        services.AddAuthorization(Policies.Configure);
        services.AddAccounts().AddSignInManager();
        services.AddScoped<Grants>();
        services.AddScoped<Sessions>();
        services.AddScoped<SessionViews>();
        services.AddScoped<PasswordCheck>();

        var authentication = services.AddAuthentication(Scheme);
        authentication.AddScheme<AuthenticationSchemeOptions, KeyAuthentication>(KeyAuthentication.Name, null);
        authentication.AddSessionCookie(options);
        authentication.AddHospitalSignIn(configuration);
        var acceptsTokens = authentication.AddHospitalTokens(configuration);
        authentication.AddPolicyScheme(Scheme, null, policy => policy.ForwardDefaultSelector = context => SchemeOf(context, acceptsTokens));
    }

    /// <summary>Open routes look nobody up: ingest checks keys itself, and pages and probes answer while the database is down.</summary>
    public static bool NeedsCaller(this HttpContext context) =>
        context.GetEndpoint() is RouteEndpoint route && route.Metadata.GetMetadata<IAllowAnonymous>() is null;

    private static string SchemeOf(HttpContext context, bool acceptsTokens)
    {
        if (!context.NeedsCaller())
        {
            // This scheme passes over an open route without a look at the database.
            return KeyAuthentication.Name;
        }

        if (BearerToken.Of(context.Request) is not { } bearer)
        {
            return SessionCookie.Scheme;
        }

        // Dots join the parts of a JWT, and a key has none.
        var isToken = acceptsTokens && bearer.Contains('.');
        return isToken ? HospitalTokens.Scheme : KeyAuthentication.Name;
    }
}
