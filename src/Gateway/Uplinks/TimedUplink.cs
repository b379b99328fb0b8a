using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;

namespace BsnCloud.Gateway.Uplinks;

/// <summary>Gives up on an exchange that takes too long, as on any other passing fault.</summary>
internal sealed class TimedUplink(IUplink uplink, TimeSpan patience, TimeProvider clock) : IUplink
{
    public Task<IngestReceipt> SendAsync(byte[] payload, CancellationToken cancellation) =>
        InTimeAsync(deadline => uplink.SendAsync(payload, deadline), cancellation);

    public Task<ReceivedTime?> ReportAsync(GatewayHealth health, CancellationToken cancellation) =>
        InTimeAsync(deadline => uplink.ReportAsync(health, deadline), cancellation);

    public void Dispose() => uplink.Dispose();

    private async Task<T> InTimeAsync<T>(Func<CancellationToken, Task<T>> exchange, CancellationToken cancellation)
    {
        using var deadline = new Deadline(patience, clock, cancellation);
        try
        {
            return await exchange(deadline.Token);
        }
        catch (Exception) when (deadline.Token.IsCancellationRequested)
        {
            cancellation.ThrowIfCancellationRequested();
            throw new UplinkException(Fault.Passing, $"The server did not answer within {patience.TotalSeconds} s.");
        }
    }
}
