namespace BsnCloud.Inference;

/// <summary>The workers' part of the configuration section <c>Inference</c>.</summary>
internal sealed record InferenceOptions
{
    /// <summary>A worker that takes a partition over decodes at most this much again.</summary>
    public double CheckpointSeconds { get; init; } = 30;
}
