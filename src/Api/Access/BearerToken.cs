using Microsoft.AspNetCore.Http;

namespace BsnCloud.Api.Access;

internal static class BearerToken
{
    private const string Prefix = "Bearer ";

    /// <summary>A browser cannot put a header on a WebSocket, so the hub, and nothing else, also takes <c>?access_token=</c>.</summary>
    public static string? Of(HttpRequest request)
    {
        if (request.Headers.Authorization is [{ } header] && header.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase))
        {
            return header[Prefix.Length..].Trim();
        }

        if (request.IsForHub() && request.Query["access_token"] is [{ } token])
        {
            return token;
        }

        return null;
    }

    public static bool IsForHub(this HttpRequest request) => request.Path.StartsWithSegments("/hubs");
}
