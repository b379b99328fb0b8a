using System.Security.Authentication;

namespace BsnCloud.Gateway.Uplinks;

internal enum Fault
{
    /// <summary>Trying again may help.</summary>
    Passing,

    /// <summary>Nothing has come back: the connection is dead, or too slow for what was sent.</summary>
    Silent,

    TooLarge,

    /// <summary>Somebody has to change the key, the address or the certificate.</summary>
    Refused,
}

internal sealed class UplinkException(Fault fault, string message, TimeSpan? retryAfter = null) : Exception(message)
{
    public Fault Fault => fault;

    public TimeSpan? RetryAfter => retryAfter;

    public static UplinkException KeyRefused(Uri server, string answer) =>
        new(Fault.Refused, $"{server.Authority} refused the key: {answer}");

    public static UplinkException Unreachable(Uri server, Exception failure)
    {
        var cause = failure.GetBaseException();
        if (cause is AuthenticationException)
        {
            var advice = "A private certificate authority is given by --ca.";
            return new UplinkException(Fault.Refused, $"No TLS connection to {server.Authority}: {cause.Message} {advice}");
        }

        return new UplinkException(Fault.Passing, $"Cannot reach {server.Authority}: {cause.Message}");
    }
}
