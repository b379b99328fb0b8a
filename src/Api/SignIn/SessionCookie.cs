using BsnCloud.Api.Http;
using BsnCloud.Domain;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace BsnCloud.Api.SignIn;

internal static class SessionCookie
{
    public const string Scheme = "session";

    public static void AddSessionCookie(this AuthenticationBuilder authentication, ApiOptions options)
    {
        authentication.Services.Configure<CookiePolicyOptions>(policy =>
        {
            policy.OnAppendCookie = cookie => cookie.CookieOptions.Secure = NeedsSecure(cookie.Context.Request, options);
            policy.OnDeleteCookie = cookie => cookie.CookieOptions.Secure = NeedsSecure(cookie.Context.Request, options);
        });

        authentication.AddCookie(Scheme, cookie =>
        {
            // Browsers share cookies between ports, and the demo may run beside the service.
            cookie.Cookie.Name = options.Simulated ? "bsn.demo" : "bsn.session";
            cookie.Cookie.SameSite = SameSiteMode.Lax;
            cookie.ExpireTimeSpan = TimeSpan.FromDays(options.SessionDays);
            cookie.Cookie.MaxAge = cookie.ExpireTimeSpan;
            cookie.SlidingExpiration = false;
            cookie.Events.OnValidatePrincipal = ResumeSessionAsync;
            cookie.Events.OnRedirectToLogin = redirect =>
            {
                redirect.Response.StatusCode = StatusCodes.Status401Unauthorized;
                redirect.Response.Headers.WWWAuthenticate = "Bearer";
                return Task.CompletedTask;
            };
            cookie.Events.OnRedirectToAccessDenied = redirect =>
            {
                redirect.Response.StatusCode = StatusCodes.Status403Forbidden;
                return Task.CompletedTask;
            };
        });
    }

    /// <summary>A browser on plain HTTP drops a secure cookie without a word, so say why the sign-in would not hold.</summary>
    public static void RequireUsable(HttpRequest request, ApiOptions options)
    {
        var pageIsPlainHttp = request.Headers.Origin.ToString().StartsWith("http://", StringComparison.Ordinal);
        if (pageIsPlainHttp && NeedsSecure(request, options))
        {
            throw new InputException(
                "Signing in needs HTTPS at this address. Use https://, or set Api:AllowHttp on a network that you trust.");
        }
    }

    private static async Task ResumeSessionAsync(CookieValidatePrincipalContext ticket)
    {
        var context = ticket.HttpContext;
        var sessions = context.RequestServices.GetRequiredService<Sessions>();
        ticket.Principal = await sessions.ResumeAsync(ticket.Principal!, context.RequestAborted);
    }

    private static bool NeedsSecure(HttpRequest request, ApiOptions options)
    {
        if (request.IsHttps)
        {
            return true;
        }

        var allowsPlainHttp = options.AllowHttp || request.Host.IsLoopback();
        return !allowsPlainHttp;
    }
}
