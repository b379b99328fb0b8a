using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace BsnCloud.Api.Access;

internal sealed class KeyAuthentication(IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory loggers, UrlEncoder encoder)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, loggers, encoder)
{
    public const string Name = "key";

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        if (!Context.NeedsCaller() || BearerToken.Of(Request) is not { } secret)
        {
            return AuthenticateResult.NoResult();
        }

        // Not a constructor parameter: this handler also runs for open routes, which must not pay for a database context.
        var grants = Context.RequestServices.GetRequiredService<Grants>();
        if (await grants.OfKeyAsync(secret, Context.RequestAborted) is not { } grant)
        {
            return AuthenticateResult.Fail("The key is unknown, revoked or expired.");
        }

        return AuthenticateResult.Success(new AuthenticationTicket(grant.ToPrincipal(), Name));
    }

    protected override Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        Response.Headers.WWWAuthenticate = "Bearer error=\"invalid_token\"";
        return base.HandleChallengeAsync(properties);
    }
}
