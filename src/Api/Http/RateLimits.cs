using System.Globalization;
using System.Threading.RateLimiting;
using BsnCloud.Api.Access;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.Extensions.DependencyInjection;

namespace BsnCloud.Api.Http;

/// <summary>Each key, token and sign-in has its own allowance in each process. Ingest keeps its own limits.</summary>
internal static class RateLimits
{
    /// <summary>The policy of routes that check a password or token for a stranger: an allowance for each address.</summary>
    public const string SignIn = "sign-in";

    public static void AddRateLimits(this IServiceCollection services, ApiOptions options) => services.AddRateLimiter(limits =>
    {
        var perCaller = new TokenBucketRateLimiterOptions
        {
            TokenLimit = options.RequestBurst,
            TokensPerPeriod = options.RequestsPerSecond,
            ReplenishmentPeriod = TimeSpan.FromSeconds(1),
        };
        var perAddress = new FixedWindowRateLimiterOptions { PermitLimit = options.SignInsPerMinute, Window = TimeSpan.FromMinutes(1) };

        limits.GlobalLimiter = PartitionedRateLimiter.Create<HttpContext, string>(context => AllowanceOfCaller(context, perCaller));
        limits.AddPolicy(SignIn, context => AllowanceOfAddress(context, perAddress));
        limits.OnRejected = (rejected, _) => new ValueTask(RefuseAsync(rejected, options));
    });

    public static bool IsSignIn(Endpoint? endpoint) => endpoint?.Metadata.GetMetadata<EnableRateLimitingAttribute>()?.PolicyName == SignIn;

    private static RateLimitPartition<string> AllowanceOfCaller(HttpContext context, TokenBucketRateLimiterOptions allowance)
    {
        if (context.User.Grant() is not { } grant)
        {
            return RateLimitPartition.GetNoLimiter("");
        }

        return RateLimitPartition.GetTokenBucketLimiter(grant.Credential.Id, _ => allowance);
    }

    private static RateLimitPartition<string> AllowanceOfAddress(HttpContext context, FixedWindowRateLimiterOptions allowance) =>
        RateLimitPartition.GetFixedWindowLimiter($"{context.Connection.RemoteIpAddress}", _ => allowance);

    private static Task RefuseAsync(OnRejectedContext rejected, ApiOptions options)
    {
        var context = rejected.HttpContext;
        var seconds = SecondsToWait(rejected.Lease);
        context.Response.Headers.RetryAfter = seconds.ToString(CultureInfo.InvariantCulture);
        var limit = IsSignIn(context.GetEndpoint())
            ? $"{options.SignInsPerMinute} attempts a minute from one address"
            : $"{options.RequestsPerSecond} requests a second, after a burst of {options.RequestBurst}";
        return Problems.WriteAsync(context, StatusCodes.Status429TooManyRequests, $"The limit is {limit}. Try again in {seconds} s.");
    }

    /// <summary>Whole seconds, as <c>Retry-After</c> takes them, and never none.</summary>
    private static double SecondsToWait(RateLimitLease refused)
    {
        if (!refused.TryGetMetadata(MetadataName.RetryAfter, out var wait))
        {
            return 1;
        }

        return Math.Max(1, Math.Ceiling(wait.TotalSeconds));
    }
}
