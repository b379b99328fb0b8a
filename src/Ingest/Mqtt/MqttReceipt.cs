using System.Text.Json.Serialization;
using BsnCloud.Domain.Frames;

namespace BsnCloud.Ingest.Mqtt;

/// <summary>A message on <see cref="MqttTopics.Receipts"/>.</summary>
/// <param name="Error">Why the whole payload was refused.</param>
internal sealed record MqttReceipt(
    int PacketId,
    int Accepted,
    int Duplicates,
    IReadOnlyList<Rejection> Rejected,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Error);
