using Microsoft.AspNetCore.Http.Metadata;

namespace BsnCloud.Ingest;

/// <summary>
/// Describes a body for OpenAPI. Any content type is taken, because small devices and <c>curl -d</c> seldom name the right one.
/// </summary>
internal sealed class PayloadDescription(Type type) : IAcceptsMetadata
{
    public IReadOnlyList<string> ContentTypes => ["application/json", "*/*"];

    public Type RequestType => type;

    public bool IsOptional => false;
}

/// <summary>The JSON encoding. Only OpenAPI uses these types: the real reader scales samples as it goes.</summary>
internal sealed record FramesPayload(FramePayloadItem[] Frames);

internal sealed record FramePayloadItem(
    string Subject, long Start, double RateHz, NodePayload[] Nodes, LinkPayload[]? Links = null, string Unit = "g");

internal sealed record NodePayload(string Node, double?[] X, double?[] Y, double?[] Z, double? Battery = null);

internal sealed record LinkPayload(string From, string To, double?[] Rssi);
