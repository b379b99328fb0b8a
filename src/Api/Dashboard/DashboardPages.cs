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
        var (method, path) = (context.Request.Method, context.Request.Path);
        if (!HttpMethods.IsGet(method) && !HttpMethods.IsHead(method))
        {
            return next(context);
        }

        var isPage = path == "/" || Array.Exists(Pages, page => path.StartsWithSegments(page));
        return DashboardFile.All.TryGetValue(isPage ? "/index.html" : path.Value ?? "", out var file) ? SendAsync(context, file)
            : isPage ? Problems.WriteAsync(context, StatusCodes.Status404NotFound, "This build has no pages: it set SkipDashboard.")
            : next(context);
    }

    private static Task SendAsync(HttpContext context, DashboardFile file)
    {
        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy = Policy;
        headers.Vary = "Accept-Encoding";

        // Vite puts a hash of its content in each asset's name.
        headers.CacheControl = context.Request.Path.StartsWithSegments("/assets") ? "public, max-age=31536000, immutable" : "no-cache";
        var gzip = file.IsText
            && context.Request.GetTypedHeaders().AcceptEncoding.Any(coding => coding.Value == "gzip" && coding.Quality != 0);
        if (gzip)
        {
            headers.ContentEncoding = "gzip";
        }

        return TypedResults.Bytes(gzip ? file.Gzipped : file.Content, file.ContentType, entityTag: file.Tag).ExecuteAsync(context);
    }
}
