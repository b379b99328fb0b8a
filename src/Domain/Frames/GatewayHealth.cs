namespace BsnCloud.Domain.Frames;

/// <summary>What a gateway says about itself. Counts run from its start, and a gateway may leave out any of it.</summary>
public sealed record GatewayHealth
{
    public string? Version { get; init; }

    public long UptimeSeconds { get; init; }

    /// <summary>Frames that wait for an acknowledgement.</summary>
    public long SpoolFrames { get; init; }

    public long SpoolBytes { get; init; }

    public long SpoolLimitBytes { get; init; }

    /// <summary>Frames lost because the spool was full or damaged.</summary>
    public long DroppedFrames { get; init; }

    public long RejectedFrames { get; init; }

    /// <summary>The server's clock minus the gateway's, which the gateway corrects for. Null until it has been measured.</summary>
    public long? ClockOffsetMs { get; init; }

    /// <summary>What is wrong now, such as a serial port that is gone; a sentence each.</summary>
    public IReadOnlyList<string> Problems { get; init; } = [];
}
