using BsnCloud.Domain;
using BsnCloud.Storage;
using Microsoft.Extensions.Configuration;

namespace BsnCloud.Api;

/// <summary>The configuration section <c>Api</c>.</summary>
internal sealed class ApiOptions
{
    /// <summary>A sign-in ends when it has not been used for this long.</summary>
    public double SessionIdleHours { get; set; } = 12;

    /// <summary>A sign-in ends this long after it began, used or not.</summary>
    public double SessionDays { get; set; } = 30;

    /// <summary>Lets people sign in over plain HTTP at an address other than loopback.</summary>
    public bool AllowHttp { get; set; }

    /// <summary>Addresses and networks, separated by commas, whose <c>X-Forwarded-*</c> headers are believed.</summary>
    public string TrustedProxies { get; set; } = "";

    public int RequestsPerSecond { get; set; } = 500;

    public int RequestBurst { get; set; } = 20_000;

    public int SignInsPerMinute { get; set; } = 60;

    /// <summary>Whether this is the demo: the top-level key <c>Simulated</c>.</summary>
    public bool Simulated { get; private set; }

    public static ApiOptions Read(IConfiguration configuration)
    {
        var options = configuration.ReadSection<ApiOptions>("Api");
        options.Simulated = configuration.GetValue<bool>("Simulated");
        Require(options.SessionIdleHours, nameof(SessionIdleHours), most: 24 * 365);
        Require(options.SessionDays, nameof(SessionDays), most: 365);
        Require(options.RequestsPerSecond, nameof(RequestsPerSecond), most: 1_000_000);
        Require(options.RequestBurst, nameof(RequestBurst), most: 1_000_000_000);
        Require(options.SignInsPerMinute, nameof(SignInsPerMinute), most: 1_000_000);
        return options;
    }

    private static void Require(double value, string name, int most)
    {
        var isInRange = value > 0 && value <= most;
        if (!isInRange)
        {
            throw new InputException($"Api:{name} must be above 0 and at most {most}.");
        }
    }
}
