namespace BsnCloud.Ingest;

/// <summary>The configuration section <c>Ingest</c>.</summary>
internal sealed record IngestOptions
{
    /// <summary>Payloads that one key may send to one process.</summary>
    public int RequestsPerSecond { get; init; } = 20_000;
}
