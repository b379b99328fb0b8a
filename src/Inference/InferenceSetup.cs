using BsnCloud.Domain;
using BsnCloud.Domain.Alerts;
using BsnCloud.Inference.Decoding;
using BsnCloud.Inference.Jobs;
using BsnCloud.Inference.Repairs;
using BsnCloud.Inference.Workers;
using BsnCloud.Storage.Retention;
using BsnCloud.Storage.Workers;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace BsnCloud.Inference;

public static class InferenceSetup
{
    /// <summary>The workers. They need an <see cref="IFallReceiver"/>, and offer an <see cref="ILeadership"/>.</summary>
    public static IServiceCollection AddBsnInference(this IServiceCollection services, IConfiguration configuration)
    {
        var options = configuration.GetSection("Inference").Get<InferenceOptions>() ?? new();
        if (options.CheckpointSeconds is not (> 0 and <= 3600))
        {
            throw new InputException("Inference:CheckpointSeconds must be above 0 and at most 3600.");
        }

        return services
            .AddSingleton(options)
            .AddSingleton<InferenceMetrics>()
            .AddSingleton<DecoderSetups>()
            .AddSingleton<RepairLane>()
            .AddSingleton<PartitionWorkerFactory>()
            .AddSingleton<OwnedPartitions>()
            .AddSingleton<ILeadership>(provider => provider.GetRequiredService<OwnedPartitions>())
            .AddHostedService<Coordinator>()
            .AddHostedService<HeadWatch>()
            .AddHostedService<JobRunner>()
            .AddHostedService<RetentionSweep>();
    }
}
