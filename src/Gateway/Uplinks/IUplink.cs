using BsnCloud.Domain.Frames;

namespace BsnCloud.Gateway.Uplinks;

/// <summary>The way to the service, used for one exchange at a time. Whatever goes wrong is an <see cref="UplinkException"/>.</summary>
internal interface IUplink : IDisposable
{
    Task<IngestReceipt> SendAsync(byte[] payload, CancellationToken cancellation);

    /// <returns>The server's time in Unix milliseconds; null when it takes no reports.</returns>
    Task<long?> ReportAsync(GatewayHealth health, CancellationToken cancellation);
}

internal enum Fault
{
    /// <summary>Trying again may help.</summary>
    Passing,

    TooLarge,

    /// <summary>Somebody has to change the key, the address or the certificate.</summary>
    Refused,
}

internal sealed class UplinkException(Fault fault, string message, TimeSpan? retryAfter = null) : Exception(message)
{
    public Fault Fault => fault;

    public TimeSpan? RetryAfter => retryAfter;

    public static UplinkException Unreachable(Uri server, Exception failure) =>
        failure.GetBaseException() is System.Security.Authentication.AuthenticationException tls
            ? new(
                Fault.Refused, $"No TLS connection to {server.Authority}: {tls.Message} A private certificate authority is given by --ca.")
            : new(Fault.Passing, $"Cannot reach {server.Authority}: {failure.GetBaseException().Message}");
}
