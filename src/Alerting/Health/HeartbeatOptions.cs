namespace BsnCloud.Alerting.Health;

/// <summary>The configuration section <c>Heartbeat</c>. It is no record, whose text would show the address.</summary>
internal sealed class HeartbeatOptions
{
    /// <summary>A secret: whoever knows it can make a dead service look alive.</summary>
    public string? Url { get; init; }

    public double IntervalSeconds { get; init; } = 60;
}
