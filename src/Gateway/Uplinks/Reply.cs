using System.Text.Json;
using BsnCloud.Domain.Frames;

namespace BsnCloud.Gateway.Uplinks;

/// <summary>Every field that the service may answer with. A captive portal or a proxy may answer with anything.</summary>
internal sealed record Reply(
    int? Accepted, int Duplicates, List<Rejection>? Rejected, int? PacketId, string? Error, long? ServerTime, string? Title, string? Detail)
{
    public IngestReceipt Receipt => Accepted is { } accepted && Rejected?.Contains(null!) != true
        ? new(accepted, Duplicates, Rejected ?? [])
        : throw new UplinkException(Fault.Passing, "The answer is not a receipt, so something other than the service has answered.");

    public static Reply Read(ReadOnlySpan<byte> body)
    {
        var nothing = new Reply(null, 0, null, null, null, null, null, null);
        try
        {
            return JsonSerializer.Deserialize<Reply>(body, JsonSerializerOptions.Web) ?? nothing;
        }
        catch (JsonException)
        {
            return nothing;
        }
    }
}
