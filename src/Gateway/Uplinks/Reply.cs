using System.Text.Json;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;

namespace BsnCloud.Gateway.Uplinks;

/// <summary>Every field that the service may answer with. A captive portal or a proxy may answer with anything.</summary>
internal sealed record Reply(
    int? Accepted, int Duplicates, List<Rejection>? Rejected, int? PacketId, string? Error, long? ServerTime, string? Title, string? Detail)
{
    private static readonly Reply Nothing = new(null, 0, null, null, null, null, null, null);

    public static Reply Read(ReadOnlySpan<byte> body)
    {
        try
        {
            return JsonSerializer.Deserialize<Reply>(body, JsonSerializerOptions.Web) ?? Nothing;
        }
        catch (JsonException)
        {
            return Nothing;
        }
    }

    public IngestReceipt ToReceipt()
    {
        var rejected = Rejected ?? [];
        if (Accepted is null || rejected.Exists(rejection => rejection is null))
        {
            throw new UplinkException(Fault.Passing, "The answer is not a receipt, so something other than the service has answered.");
        }

        return new IngestReceipt(Accepted.Value, Duplicates, rejected);
    }

    public ReceivedTime? ToServerTime() => ServerTime is { } unixMs ? new ReceivedTime(unixMs) : null;
}
