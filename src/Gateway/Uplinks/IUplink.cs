using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;

namespace BsnCloud.Gateway.Uplinks;

/// <summary>The way to the service, used for one exchange at a time. Whatever goes wrong is an <see cref="UplinkException"/>.</summary>
internal interface IUplink : IDisposable
{
    Task<IngestReceipt> SendAsync(byte[] payload, CancellationToken cancellation);

    /// <returns>The time by the server's clock; null when it takes no reports.</returns>
    Task<ReceivedTime?> ReportAsync(GatewayHealth health, CancellationToken cancellation);
}
