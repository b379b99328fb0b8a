using System.Runtime.InteropServices;
using System.Security.Claims;
using System.Security.Cryptography;
using BsnCloud.Api.Http;
using BsnCloud.Api.SignIn;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace BsnCloud.Api.Access;

/// <summary>
/// Keeps other sites from using a signed-in browser. The token belongs to the session and needs no second cookie, so it
/// stays good in every tab for as long as the sign-in does.
/// </summary>
internal static class ForgeryGuard
{
    public const string Header = "X-CSRF-Token";

    public static void UseForgeryGuard(this WebApplication app) => app.Use((context, next) =>
    {
        if (context.User.Grant()?.Credential.Kind == CredentialKind.Session)
        {
            RequireOwnPage(context);
        }

        return next(context);
    });

    private static void RequireOwnPage(HttpContext context)
    {
        var request = context.Request;
        if (request.IsForHub())
        {
            if (!IsSameOrigin(request))
            {
                throw ProblemException.Forbidden("A page from another origin may not use your sign-in.");
            }

            return;
        }

        var onlyReads = HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method);
        if (!onlyReads && !HasToken(context))
        {
            throw ProblemException.Forbidden($"Send the csrfToken of GET /api/v1/session in the header {Header}.");
        }
    }

    private static bool IsSameOrigin(HttpRequest request)
    {
        if (request.Headers.Origin is not [{ } origin])
        {
            // A browser names the origin whenever it is another one.
            return true;
        }

        if (!Uri.TryCreate(origin, UriKind.Absolute, out var page))
        {
            return false;
        }

        var isSameHost = page.IdnHost.Equals(request.Host.Host.Trim('[', ']'), StringComparison.OrdinalIgnoreCase);
        var isSamePort = request.Host.Port is { } port ? page.Port == port : page.IsDefaultPort;
        return isSameHost && isSamePort;
    }

    private static bool HasToken(HttpContext context)
    {
        if (context.User.FindFirstValue(Sessions.CsrfClaim) is not { } expected)
        {
            return false;
        }

        var sent = context.Request.Headers[Header].ToString();
        return CryptographicOperations.FixedTimeEquals(MemoryMarshal.AsBytes(expected.AsSpan()), MemoryMarshal.AsBytes(sent.AsSpan()));
    }
}
