using BsnCloud.Domain;
using BsnCloud.Ingest.Mqtt;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace BsnCloud.Ingest;

public static class IngestSetup
{
    public static IServiceCollection AddBsnIngest(this IServiceCollection services, IConfiguration configuration)
    {
        var options = configuration.GetSection("Ingest").Get<IngestOptions>() ?? new();
        if (options.RequestsPerSecond <= 0)
        {
            throw new InputException("Ingest:RequestsPerSecond must be above 0.");
        }

        return services
            .AddSingleton(options)
            .AddSingleton<IngestMetrics>()
            .AddSingleton<WorkerLag>().AddHostedService(provider => provider.GetRequiredService<WorkerLag>())
            .AddSingleton<Committer>().AddHostedService(provider => provider.GetRequiredService<Committer>())
            .AddHostedService<IntakeWatch>()
            .AddSingleton<Admission>()
            .AddSingleton<FrameJudge>()
            .AddSingleton<Intake>();
    }

    /// <summary>Speaks MQTT on this endpoint, in place of HTTP.</summary>
    public static void UseBsnMqtt(this ListenOptions endpoint) => endpoint.UseConnectionHandler<MqttEndpoint>();
}
