using System.Security.Claims;
using BsnCloud.Api.Access;
using BsnCloud.Api.Audit;
using BsnCloud.Api.Http;
using BsnCloud.Domain;
using BsnCloud.Storage;
using BsnCloud.Storage.Access;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Identity;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace BsnCloud.Api.SignIn;

/// <summary>The configuration section <c>Oidc</c>.</summary>
internal sealed class OidcOptions : ProviderOptions
{
    public string? ClientId { get; set; }

    public string? ClientSecret { get; set; }

    /// <summary>For a provider whose addresses are all the hospital's own, but that sends no <c>email_verified</c>.</summary>
    public bool TrustEmail { get; set; }
}

/// <summary>OpenID Connect. The provider says who someone is; an account made by an administrator says what they may do.</summary>
internal static class HospitalSignIn
{
    public const string Scheme = "oidc";

    public static void AddHospitalSignIn(this AuthenticationBuilder authentication, IConfiguration configuration)
    {
        var options = configuration.ReadSection<OidcOptions>("Oidc");
        if (!options.IsOn("Oidc"))
        {
            return;
        }

        var clientId = options.ClientId is { Length: > 0 } given ? given : throw new InputException("Oidc:Authority needs Oidc:ClientId.");
        authentication.AddOpenIdConnect(Scheme, oidc =>
        {
            (oidc.Authority, oidc.ClientId, oidc.ClientSecret) = (options.Authority, clientId, options.ClientSecret);
            oidc.RequireHttpsMetadata = !options.IsLoopback;
            oidc.SignInScheme = SessionCookie.Scheme;
            oidc.CallbackPath = "/api/v1/session/oidc/callback";
            oidc.RemoteSignOutPath = oidc.SignedOutCallbackPath = PathString.Empty;
            (oidc.ResponseType, oidc.ResponseMode) = ("code", "query");
            oidc.NonceCookie.SameSite = oidc.CorrelationCookie.SameSite = SameSiteMode.Lax;
            oidc.Scope.Add("email");
            oidc.MapInboundClaims = false;
            oidc.GetClaimsFromUserInfoEndpoint = true;
            oidc.ClaimActions.MapUniqueJsonKey("email_verified", "email_verified");
            oidc.DisableTelemetry = true;
            oidc.Events.OnTicketReceived = ticket => FinishAsync(ticket, options);
            oidc.Events.OnRemoteFailure = failure => Leave(failure, "/?signInError=provider");
        });
    }

    public static async Task StartAsync(HttpContext context, IAuthenticationSchemeProvider schemes)
    {
        _ = await schemes.GetSchemeAsync(Scheme) ?? throw ProblemException.NotFound("sign-in: Oidc:Authority is not set");
        try
        {
            await context.ChallengeAsync(Scheme, new AuthenticationProperties { RedirectUri = "/" });
        }
        catch (InvalidOperationException failure) when (failure.InnerException is IOException)
        {
            throw new ProblemException(StatusCodes.Status502BadGateway, "The hospital's sign-in service does not answer.");
        }
    }

    private static async Task FinishAsync(TicketReceivedContext ticket, OidcOptions options)
    {
        var context = ticket.HttpContext;
        var user = await FindAccountAsync(context, ticket.Principal!, options);
        if (user is not null)
        {
            AuditNote.Of(context).By(user).Add(detail: user.Disabled ? "disabled" : null);
            context.Response.OnStarting(() => context.RecordAsync("HospitalSignIn"));
        }

        if (user is { Disabled: false })
        {
            await context.RequestServices.GetRequiredService<Sessions>().StartAsync(context, user, context.RequestAborted);
        }

        await Leave(ticket, user is { Disabled: false } ? "/" : "/?signInError=account");
    }

    /// <summary>The first sign-in finds the account by verified address. From then on only that identity opens it.</summary>
    private static async Task<User?> FindAccountAsync(HttpContext context, ClaimsPrincipal person, OidcOptions options)
    {
        var users = context.RequestServices.GetRequiredService<UserManager<User>>();
        var login = new UserLoginInfo(options.Authority!.TrimEnd('/'), person.FindFirstValue("sub")!, null);
        if (await users.FindByLoginAsync(login.LoginProvider, login.ProviderKey) is { } known)
        {
            return await IsInOrganizationAsync(known) ? known : null;
        }

        var verified = bool.TryParse(person.FindFirstValue("email_verified"), out var said) ? said : options.TrustEmail;
        return verified
            && person.FindFirstValue("email") is { } email
            && await users.FindByNameAsync(email) is { } user
            && await IsInOrganizationAsync(user)
            && (await users.GetLoginsAsync(user)).All(other => other.LoginProvider != login.LoginProvider)
            && (await users.AddLoginAsync(user, login)).Succeeded
                ? user
                : null;

        Task<bool> IsInOrganizationAsync(User account) => context.RequestServices.GetRequiredService<BsnDb>().Organizations
            .AnyAsync(found => found.Id == account.OrganizationId && found.Name == options.Organization, context.RequestAborted);
    }

    private static Task Leave(HandleRequestContext<RemoteAuthenticationOptions> callback, string path)
    {
        callback.Response.Redirect(path);
        callback.HandleResponse();
        return Task.CompletedTask;
    }
}
