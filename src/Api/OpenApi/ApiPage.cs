using Microsoft.AspNetCore.Builder;

namespace BsnCloud.Api.OpenApi;

internal static class ApiPage
{
    private const string Policy = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'";

    /// <summary>Serves Swagger UI at <c>/openapi</c> from files inside the program.</summary>
    public static void UseApiPage(this WebApplication app) =>
        app.UseWhen(context => context.Request.Path.StartsWithSegments("/openapi"), Serve);

    private static void Serve(IApplicationBuilder page)
    {
        page.Use((context, next) =>
        {
            context.Response.Headers.ContentSecurityPolicy = Policy;
            return next(context);
        });
        page.UseSwaggerUI(ui =>
        {
            ui.RoutePrefix = "openapi";
            ui.DocumentTitle = "BsnCloud API";
            ui.SwaggerEndpoint("/openapi/v1.json", "v1");
            ui.ConfigObject.ValidatorUrl = null;
        });
    }
}
