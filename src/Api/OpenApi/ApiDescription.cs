using System.Text.Json.Nodes;
using BsnCloud.Api.Access;
using BsnCloud.Domain.Access;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;
using Route = Microsoft.AspNetCore.Mvc.ApiExplorer.ApiDescription;

namespace BsnCloud.Api.OpenApi;

/// <summary>The OpenAPI description. What it says of access is read from the routes' own policies.</summary>
internal static class ApiDescription
{
    private const string KeyScheme = "key";
    private const string ProblemSchema = "ProblemDetails";

    // Ingest is open to the framework because it checks keys itself.
    private static readonly string[] IngestPaths = ["api/v1/frames", "api/v1/gateway/health"];
    private static readonly string[] IngestRoles = [Role.Admin, Role.Gateway];

    public static void AddApiDescription(this IServiceCollection services) => services.AddOpenApi(openApi =>
    {
        openApi.AddDocumentTransformer(DescribeService);
        openApi.AddOperationTransformer(DescribeProblemsAsync);
        openApi.AddOperationTransformer(DescribeAccess);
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
        IOpenApiSecurityScheme key = new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.Http,
            Scheme = "bearer",
            Description = "A key, or an access token from the hospital's provider. "
                + $"A signed-in browser sends its cookie instead, and the header {ForgeryGuard.Header} with each change.",
        };
        document.AddComponent(KeyScheme, key);
        return Task.CompletedTask;
    }

    private static async Task DescribeProblemsAsync(
        OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        var path = context.Description.RelativePath ?? "";
        if (!path.StartsWith("api/", StringComparison.Ordinal))
        {
            return;
        }

        IOpenApiSchema schema = await context.GetOrCreateSchemaAsync(typeof(ProblemDetails), null, cancellation);
        context.Document!.AddComponent(ProblemSchema, schema);
        operation.Responses ??= [];
        operation.Responses.TryAdd("default", new OpenApiResponse
        {
            Description = "Problem details; 'detail' names the cause.",
            Content = new Dictionary<string, OpenApiMediaType>
            {
                ["application/problem+json"] = new() { Schema = new OpenApiSchemaReference(ProblemSchema, context.Document) },
            },
        });
    }

    private static Task DescribeAccess(
        OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        if (RolesOf(context.Description) is { } roles)
        {
            var key = new OpenApiSecuritySchemeReference(KeyScheme, context.Document);
            operation.Security = [new OpenApiSecurityRequirement { [key] = [] }];
            operation.Description = $"{operation.Description}\n\nRoles: {string.Join(", ", roles)}.".TrimStart();

            var names = new JsonArray([.. roles.Select(role => JsonValue.Create(role))]);
            operation.AddExtension("x-roles", new JsonNodeExtension(names));
        }

        return Task.CompletedTask;
    }

    /// <summary>The roles that pass every policy of a route; null when it needs no credential.</summary>
    private static string[]? RolesOf(Route route)
    {
        var metadata = route.ActionDescriptor.EndpointMetadata;
        if (metadata.OfType<IAllowAnonymous>().Any())
        {
            return IngestPaths.Contains(route.RelativePath) ? IngestRoles : null;
        }

        var policies = metadata.OfType<IAuthorizeData>().Select(data => data.Policy ?? Policies.Admin).DefaultIfEmpty(Policies.Admin);
        var rolesOfEach = policies.Select(policy => Policies.Roles[policy]);
        return rolesOfEach.Aggregate((allowed, next) => [.. allowed.Intersect(next)]);
    }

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
