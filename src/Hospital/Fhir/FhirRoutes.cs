using BsnCloud.Api.Access;
using BsnCloud.Api.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;

namespace BsnCloud.Hospital.Fhir;

internal static class FhirRoutes
{
    public static void AddFhir(this IServiceCollection services) =>
        services.AddSingleton<IProblemDetailsWriter, FhirJson>().AddScoped<FhirStore>().AddScoped<ObservationReader>();

    public static void MapFhir(this WebApplication app)
    {
        var fhir = app.MapGroup("/fhir").WithTags("FHIR R4").RequireAuthorization(Policies.Read).AddEndpointFilter(RequireJson)
            .WithMetadata(new ProducesResponseTypeMetadata(StatusCodes.Status200OK, typeof(object), [FhirJson.MediaType]));

        // Clients read this to learn how to sign in, and it says nothing of any organization.
        fhir.MapGet("/metadata", (HttpRequest request) => FhirJson.Of(Capabilities.Of(FhirSearch.RootOf(request))))
            .AllowAnonymous().Named("FhirMetadata", "The CapabilityStatement");
        foreach (var (type, searches) in Capabilities.Searches)
        {
            fhir.MapGet($"/{type}", (HttpRequest request, Caller caller, FhirStore store) => SearchAsync(type, request, caller, store))
                .Named($"FhirSearch{type}", $"Search by {string.Join(", ", searches.Select(search => search.Name))}")
                .AddOpenApiOperationTransformer((operation, _, _) => DescribeAsync(operation, searches));
            fhir.MapGet(
                $"/{type}/{{id}}",
                (string id, Caller caller, FhirStore store, CancellationToken stop) => ReadAsync(type, id, caller, store, stop))
                .Named($"FhirRead{type}", $"One {type}");
        }
    }

    private static Task DescribeAsync(OpenApiOperation operation, SearchName[] searches)
    {
        operation.Parameters =
        [
            .. searches.Select(search => new OpenApiParameter
            {
                Name = search.Name,
                In = ParameterLocation.Query,
                Description = search.Description,
                Schema = new OpenApiSchema { Type = JsonSchemaType.String },
            }),
        ];
        return Task.CompletedTask;
    }

    private static ValueTask<object?> RequireJson(EndpointFilterInvocationContext context, EndpointFilterDelegate next)
    {
        var formats = context.HttpContext.Request.Query["_format"];
        if (formats.Any(format => format is null || !format.Contains("json", StringComparison.Ordinal)))
        {
            throw new ProblemException(StatusCodes.Status406NotAcceptable, "This server answers in JSON only.");
        }

        return next(context);
    }

    private static async Task<IResult> ReadAsync(string type, string id, Caller caller, FhirStore store, CancellationToken cancellation)
    {
        var found = await store.ReadAsync(caller, type, id, cancellation) ?? throw ProblemException.NotFound(type);
        caller.Audit(found.Subject.Id);
        return FhirJson.Of(found.Resource);
    }

    private static async Task<IResult> SearchAsync(string type, HttpRequest request, Caller caller, FhirStore store)
    {
        var search = new FhirSearch(request, type);
        var page = await store.SearchAsync(caller, search, request.HttpContext.RequestAborted);
        var subjects = page.Items.Select(found => found.Subject.Id).Distinct().ToList();
        if (subjects.Count == 1)
        {
            caller.Audit(subject: subjects[0]);
        }
        else if (subjects.Count > 1)
        {
            caller.Audit(detail: $"{subjects.Count} subjects: {string.Join(", ", subjects)}");
        }

        return FhirJson.Of(page.ToBundle(search));
    }
}
