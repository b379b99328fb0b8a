namespace BsnCloud.Ingest;

/// <param name="ServerTime">Unix milliseconds.</param>
internal sealed record ServerClock(long ServerTime);
