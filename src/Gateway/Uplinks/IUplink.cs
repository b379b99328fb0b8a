using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;

namespace BsnCloud.Gateway.Uplinks;

/// <summary>One connection to the service, for one exchange at a time. Whatever goes wrong is an <see cref="UplinkException"/>.</summary>
internal interface IUplink : IDisposable
{
    /// <summary>When the service last showed, other than by an answer, that the connection lives. Null if it never has.</summary>
    ElapsedTime? HeardAt { get; }

    Task<IngestReceipt> SendAsync(byte[] payload, CancellationToken cancellation);

    /// <returns>The time by the server's clock; null when it takes no reports.</returns>
    Task<ReceivedTime?> ReportAsync(GatewayHealth health, CancellationToken cancellation);
}
