namespace BsnCloud.Simulation.Load;

/// <summary>One gateway's own connection.</summary>
internal interface IGatewayConnection : IDisposable
{
    /// <returns>Whether the service acknowledged the payload; false when it refused it for now.</returns>
    Task<bool> SendAsync(ReadOnlyMemory<byte> payload, CancellationToken cancellation);
}
