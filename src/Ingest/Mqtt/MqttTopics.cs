namespace BsnCloud.Ingest.Mqtt;

internal static class MqttTopics
{
    public const string Frames = "bsn/v1/frames";
    public const string Health = "bsn/v1/health";

    /// <summary>The answers to <see cref="Frames"/>.</summary>
    public const string Receipts = "bsn/v1/receipts";

    /// <summary>The answers to <see cref="Health"/>.</summary>
    public const string Time = "bsn/v1/time";
}
