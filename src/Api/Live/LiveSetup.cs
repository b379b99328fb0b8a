using BsnCloud.Alerting.Health;
using BsnCloud.Api.Access;
using BsnCloud.Api.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace BsnCloud.Api.Live;

internal static class LiveSetup
{
    // The default of 32 KB is too small for a call to Watch with thousands of ids.
    private const int MaxMessageBytes = 256 * 1024;

    public static void AddLive(this IServiceCollection services)
    {
        services.AddSignalR(hub => hub.MaximumReceiveMessageSize = MaxMessageBytes)
            .AddJsonProtocol(json => ApiJson.Configure(json.PayloadSerializerOptions));
        services.AddAlertingProof();
        services.AddSingleton<LiveClients>();
        services.AddSingleton<Changes>();
        services.AddSingleton<AccessWatch>();
        services.AddHostedService(provider => provider.GetRequiredService<AccessWatch>());
        services.AddHostedService<AlertPush>();
        services.AddHostedService<PosturePush>();
        services.AddHostedService<Pulse>();
    }

    public static void MapLive(this WebApplication app) => app.MapHub<LiveHub>("/hubs/live").RequireAuthorization(Policies.Read);
}
