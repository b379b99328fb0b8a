using System.Text.Json.Nodes;
using BsnCloud.Api.Access;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;

namespace BsnCloud.Api.OpenApi;

/// <summary>The OpenAPI description. What it says of access is read from the routes' own policies.</summary>
internal static class ApiDescription
{
    private const string KeyScheme = "key";
    private const string ProblemSchema = "ProblemDetails";

    public static void AddApiDescription(this IServiceCollection services) => services.AddOpenApi(openApi =>
    {
        openApi.AddDocumentTransformer(DescribeService);
        openApi.AddOperationTransformer(DescribeAccessAsync);
        openApi.AddSchemaTransformer(DescribeTimes);
    });

    private static Task DescribeService(OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken cancellation)
    {
        document.Info = new OpenApiInfo
        {
            Title = "BsnCloud",
            Version = "1",
            Description = "Postures, falls and alerts from body-worn accelerometers. Not a certified medical device. "
                + "Live updates come from the SignalR hub at /hubs/live.",
        };

        // Relative addresses hold behind any proxy.
        document.Servers = [];
        document.AddComponent(KeyScheme, (IOpenApiSecurityScheme)new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.Http,
            Scheme = "bearer",
            Description = "A key, or an access token from the hospital's provider. "
                + $"A signed-in browser sends its cookie instead, and the header {ForgeryGuard.Header} with each change.",
        });
        return Task.CompletedTask;
    }

    private static async Task DescribeAccessAsync(
        OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        var path = context.Description.RelativePath ?? "";
        if (path.StartsWith("api/", StringComparison.Ordinal))
        {
            context.Document!.AddComponent(
                ProblemSchema, (IOpenApiSchema)await context.GetOrCreateSchemaAsync(typeof(ProblemDetails), null, cancellation));
            (operation.Responses ??= []).TryAdd("default", new OpenApiResponse
            {
                Description = "Problem details; 'detail' names the cause.",
                Content = new Dictionary<string, OpenApiMediaType>
                {
                    ["application/problem+json"] = new() { Schema = new OpenApiSchemaReference(ProblemSchema, context.Document) },
                },
            });
        }

        var metadata = context.Description.ActionDescriptor.EndpointMetadata;
        var open = metadata.OfType<IAllowAnonymous>().Any();

        // Ingest is open to the framework because it checks keys itself.
        if (!open || path is "api/v1/frames" or "api/v1/gateway/health")
        {
            var roles = open ? [Domain.Access.Role.Admin, Domain.Access.Role.Gateway] : RolesOf(metadata);
            operation.Security = [new() { [new OpenApiSecuritySchemeReference(KeyScheme, context.Document)] = [] }];
            operation.Description = $"{operation.Description}\n\nRoles: {string.Join(", ", roles)}.".TrimStart();
            operation.AddExtension("x-roles", new JsonNodeExtension(new JsonArray([.. roles.Select(role => JsonValue.Create(role))])));
        }
    }

    private static string[] RolesOf(IList<object> metadata) => metadata.OfType<IAuthorizeData>()
        .Select(data => Policies.Roles[data.Policy ?? Policies.Admin])
        .DefaultIfEmpty(Policies.Roles[Policies.Admin])
        .Aggregate((allowed, next) => [.. allowed.Intersect(next)]);

    /// <summary>A type with its own JSON converter gets an empty schema otherwise.</summary>
    private static Task DescribeTimes(OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken cancellation)
    {
        var type = context.JsonTypeInfo.Type;
        if (type == typeof(DateTimeOffset) || type == typeof(DateTimeOffset?))
        {
            schema.Type = type == typeof(DateTimeOffset) ? JsonSchemaType.String : JsonSchemaType.String | JsonSchemaType.Null;
            schema.Format = "date-time";
        }

        return Task.CompletedTask;
    }
}
