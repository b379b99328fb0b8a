using BsnCloud.Domain;
using BsnCloud.Inference.Alerting;
using BsnCloud.Inference.Jobs;
using BsnCloud.Inference.Workers;
using BsnCloud.Storage.Retention;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace BsnCloud.Inference;

/// <summary>The configuration section <c>Inference</c>.</summary>
internal sealed record InferenceOptions
{
    /// <summary>A worker that takes a partition over decodes at most this much again.</summary>
    public double CheckpointSeconds { get; init; } = 30;

    /// <summary>How long a high-priority alert may go unacknowledged before each escalation.</summary>
    public double EscalateAfterSeconds { get; init; } = 120;
}

public static class InferenceSetup
{
    public static IServiceCollection AddBsnInference(this IServiceCollection services, IConfiguration configuration)
    {
        var options = configuration.GetSection("Inference").Get<InferenceOptions>() ?? new();
        return services
            .AddSingleton(options is { CheckpointSeconds: > 0 and <= 3600, EscalateAfterSeconds: > 0 and <= 86_400 }
                ? options
                : throw new InputException(
                    "Inference:CheckpointSeconds must be above 0 and at most 3600, and Inference:EscalateAfterSeconds at most 86400."))
            .AddSingleton<InferenceMetrics>()
            .AddSingleton<FallAlerts>()
            .AddSingleton<SubjectSettings>()
            .AddSingleton<Repairs>()
            .AddSingleton<OwnedPartitions>()
            .AddHostedService<Coordinator>()
            .AddHostedService<HeadWatch>()
            .AddHostedService<AlertSweep>()
            .AddHostedService<SignalKeeper>()
            .AddHostedService<JobRunner>()
            .AddHostedService<RetentionSweep>();
    }
}
