using BsnCloud.Domain.Frames;

namespace BsnCloud.Ingest.Mqtt;

internal static class MqttTopics
{
    public const string Frames = "bsn/v1/frames";
    public const string Health = "bsn/v1/health";

    /// <summary>The answers to <see cref="Frames"/>.</summary>
    public const string Receipts = "bsn/v1/receipts";

    /// <summary>The answers to <see cref="Health"/>.</summary>
    public const string Time = "bsn/v1/time";

    /// <summary>Tells a mistyped topic from the "online" that many devices publish on a topic of their own whenever they connect.</summary>
    public static bool WasMeantForUs(string topic, ReadOnlySpan<byte> payload) =>
        topic.TrimStart('/', ' ').StartsWith("bsn/", StringComparison.OrdinalIgnoreCase)
        || topic.Contains("frame", StringComparison.OrdinalIgnoreCase)
        || FramePayload.LooksLikeFrames(payload);
}
