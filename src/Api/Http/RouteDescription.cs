using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace BsnCloud.Api.Http;

public static class RouteDescription
{
    /// <summary>Names a route. The name is its OpenAPI operation id and its action in the audit log.</summary>
    public static TBuilder Named<TBuilder>(this TBuilder route, string name, string summary)
        where TBuilder : IEndpointConventionBuilder => route.WithName(name).WithSummary(summary);
}
