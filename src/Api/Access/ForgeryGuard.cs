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
        var request = context.Request;
        if (context.User.Grant()?.Credential.Kind != CredentialKind.Session)
        {
            return next(context);
        }

        if (request.IsForHub())
        {
            return IsSameOrigin(request)
                ? next(context)
                : throw ProblemException.Forbidden("A page from another origin may not use your sign-in.");
        }

        return HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method) || HasToken(context)
            ? next(context)
            : throw ProblemException.Forbidden($"Send the csrfToken of GET /api/v1/session in the header {Header}.");
    });

    private static bool IsSameOrigin(HttpRequest request) =>
        request.Headers.Origin is not [{ } origin]
        || (Uri.TryCreate(origin, UriKind.Absolute, out var page)
            && page.IdnHost.Equals(request.Host.Host.Trim('[', ']'), StringComparison.OrdinalIgnoreCase)
            && (request.Host.Port is { } port ? page.Port == port : page.IsDefaultPort));

    private static bool HasToken(HttpContext context) =>
        context.User.FindFirstValue(Sessions.CsrfClaim) is { } expected
        && CryptographicOperations.FixedTimeEquals(
            MemoryMarshal.AsBytes(expected.AsSpan()), MemoryMarshal.AsBytes(context.Request.Headers[Header].ToString().AsSpan()));
}
