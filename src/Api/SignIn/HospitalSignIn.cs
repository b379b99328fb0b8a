using BsnCloud.Api.Audit;
using BsnCloud.Api.Http;
using BsnCloud.Domain;
using BsnCloud.Storage;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace BsnCloud.Api.SignIn;

/// <summary>OpenID Connect. The provider says who someone is; an account made by an administrator says what they may do.</summary>
internal static class HospitalSignIn
{
    public const string Scheme = "oidc";

    // Where the browser lands. The dashboard explains each error.
    private const string Home = "/";
    private const string ProviderFailed = "/?signInError=provider";
    private const string NoAccount = "/?signInError=account";

    public static void AddHospitalSignIn(this AuthenticationBuilder authentication, IConfiguration configuration)
    {
        var options = configuration.ReadSection<OidcOptions>("Oidc");
        if (!options.IsOn)
        {
            return;
        }

        options.Validate("Oidc");
        if (string.IsNullOrEmpty(options.ClientId))
        {
            throw new InputException("Oidc:Authority needs Oidc:ClientId.");
        }

        authentication.Services.AddSingleton(options);
        authentication.Services.AddScoped<HospitalAccounts>();
        authentication.AddOpenIdConnect(Scheme, oidc => Configure(oidc, options));
    }

    public static async Task<bool> IsOnAsync(IAuthenticationSchemeProvider schemes) => await schemes.GetSchemeAsync(Scheme) is not null;

    public static async Task StartAsync(HttpContext context, IAuthenticationSchemeProvider schemes)
    {
        if (!await IsOnAsync(schemes))
        {
            throw ProblemException.NotFound("sign-in: Oidc:Authority is not set");
        }

        try
        {
            await context.ChallengeAsync(Scheme, new AuthenticationProperties { RedirectUri = Home });
        }
        catch (InvalidOperationException failure) when (failure.InnerException is IOException)
        {
            throw new ProblemException(StatusCodes.Status502BadGateway, "The hospital's sign-in service does not answer.");
        }
    }

    private static void Configure(OpenIdConnectOptions oidc, OidcOptions options)
    {
        oidc.Authority = options.Authority;
        oidc.ClientId = options.ClientId;
        oidc.ClientSecret = options.ClientSecret;
        oidc.RequireHttpsMetadata = !options.IsLoopback;
        oidc.DisableTelemetry = true;

        oidc.SignInScheme = SessionCookie.Scheme;
        oidc.CallbackPath = "/api/v1/session/oidc/callback";
        oidc.RemoteSignOutPath = PathString.Empty;
        oidc.SignedOutCallbackPath = PathString.Empty;

        // The browser comes back with a GET, which carries lax cookies.
        oidc.ResponseType = "code";
        oidc.ResponseMode = "query";
        oidc.NonceCookie.SameSite = SameSiteMode.Lax;
        oidc.CorrelationCookie.SameSite = SameSiteMode.Lax;

        oidc.Scope.Add("email");
        oidc.MapInboundClaims = false;
        oidc.GetClaimsFromUserInfoEndpoint = true;
        oidc.ClaimActions.MapUniqueJsonKey("email_verified", "email_verified");

        oidc.Events.OnTicketReceived = FinishAsync;
        oidc.Events.OnRemoteFailure = failure =>
        {
            Redirect(failure, ProviderFailed);
            return Task.CompletedTask;
        };
    }

    private static async Task FinishAsync(TicketReceivedContext ticket)
    {
        var context = ticket.HttpContext;
        var accounts = context.RequestServices.GetRequiredService<HospitalAccounts>();
        var sessions = context.RequestServices.GetRequiredService<Sessions>();
        var audit = context.RequestServices.GetRequiredService<AuditTrail>();

        var user = await accounts.FindAsync(ticket.Principal!, context.RequestAborted);
        if (user is null)
        {
            Redirect(ticket, NoAccount);
            return;
        }

        var note = AuditNote.Of(context).By(user);
        context.Response.OnStarting(() => audit.RecordAsync(context, "HospitalSignIn"));
        if (user.Disabled)
        {
            note.Add(detail: "disabled");
            Redirect(ticket, NoAccount);
            return;
        }

        await sessions.StartAsync(context, user, context.RequestAborted);
        Redirect(ticket, Home);
    }

    private static void Redirect(HandleRequestContext<RemoteAuthenticationOptions> callback, string path)
    {
        callback.Response.Redirect(path);
        callback.HandleResponse();
    }
}
