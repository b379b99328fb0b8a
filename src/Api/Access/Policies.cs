using BsnCloud.Domain.Access;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace BsnCloud.Api.Access;

/// <summary>Names for <c>RequireAuthorization</c>. A route that names none is <see cref="Admin"/>.</summary>
public static class Policies
{
    /// <summary>Reading patient data: administrators, caregivers and readers.</summary>
    public const string Read = "read";

    /// <summary>Looking after people: administrators and caregivers.</summary>
    public const string Care = "care";

    public const string Admin = "admin";

    internal static IReadOnlyDictionary<string, string[]> Roles { get; } = new Dictionary<string, string[]>
    {
        [Read] = [Role.Admin, Role.Caregiver, Role.Reader],
        [Care] = [Role.Admin, Role.Caregiver],
        [Admin] = [Role.Admin],
    };

    internal static void Configure(AuthorizationOptions options)
    {
        foreach (var (name, roles) in Roles)
        {
            options.AddPolicy(name, policy => policy.RequireAssertion(context => roles.Contains(context.User.Grant()?.Role)));
        }

        options.DefaultPolicy = options.GetPolicy(Admin)!;
        options.FallbackPolicy = new AuthorizationPolicyBuilder()
            .RequireAssertion(context => context.User.Grant()?.Role == Role.Admin || MatchedNoRoute(context))
            .Build();
    }

    /// <summary>Such a request goes on to its 404, 405 or 415.</summary>
    private static bool MatchedNoRoute(AuthorizationHandlerContext context) =>
        context.Resource is HttpContext http && http.GetEndpoint() is not RouteEndpoint;
}
