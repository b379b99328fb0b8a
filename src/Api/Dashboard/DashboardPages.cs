using BsnCloud.Api.Http;
using Microsoft.AspNetCore.Http;

namespace BsnCloud.Api.Dashboard;

/// <summary>Serves the dashboard to anyone, and without the database: its files hold no patient data.</summary>
internal sealed class DashboardPages(RequestDelegate next)
{
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; font-src 'self'; connect-src 'self'; "
        + "worker-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

    // The first segments of the routes in src/Dashboard/src/shell. Any other path is the API's, and gets its 404.
    private static readonly PathString[] Pages = ["/people", "/alerts", "/admin", "/account", "/setup", "/phone"];

    public Task InvokeAsync(HttpContext context)
    {
        var request = context.Request;
        if (!HttpMethods.IsGet(request.Method) && !HttpMethods.IsHead(request.Method))
        {
            return next(context);
        }

        var isPage = IsPage(request.Path);
        var name = isPage ? "/index.html" : request.Path.Value;
        if (name is not null && DashboardFile.All.TryGetValue(name, out var file))
        {
            return SendAsync(context, file);
        }

        if (isPage)
        {
            return Problems.WriteAsync(context, StatusCodes.Status404NotFound, "This build has no pages: it set SkipDashboard.");
        }

        return next(context);
    }

    private static bool IsPage(PathString path) => path == "/" || Array.Exists(Pages, page => path.StartsWithSegments(page));

    private static Task SendAsync(HttpContext context, DashboardFile file)
    {
        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy = Policy;
        headers.Vary = "Accept-Encoding";

        // Vite puts a hash of its content in each asset's name.
        headers.CacheControl = context.Request.Path.StartsWithSegments("/assets") ? "public, max-age=31536000, immutable" : "no-cache";

        var content = file.Content;
        if (file.IsText && AcceptsGzip(context.Request))
        {
            headers.ContentEncoding = "gzip";
            content = file.Gzipped;
        }

        return TypedResults.Bytes(content, file.ContentType, entityTag: file.Tag).ExecuteAsync(context);
    }

    private static bool AcceptsGzip(HttpRequest request) =>
        request.GetTypedHeaders().AcceptEncoding.Any(coding => coding.Value == "gzip" && coding.Quality != 0);
}
