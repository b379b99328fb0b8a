using BsnCloud.Domain;
using Microsoft.Extensions.Configuration;

namespace BsnCloud.Storage.Space;

/// <summary>The configuration section <c>Space</c>.</summary>
internal sealed record SpaceSettings
{
    private const double BytesAMegabyte = 1e6;
    private const double MostMegabytes = 1e12;

    /// <summary>Without a setting the reserve is this part of the capacity, within the bounds below.</summary>
    private const int ReservesInCapacity = 16;
    private const long LeastUsualReserveBytes = 1_000_000;
    private const long MostUsualReserveBytes = 256_000_000;

    /// <summary>How large the store may grow. It is all that is known of a PostgreSQL server's disk.</summary>
    public double? LimitMegabytes { get; init; }

    /// <summary>What frames must leave for alerts, statuses and checkpoints.</summary>
    public double? ReserveMegabytes { get; init; }

    public double WarnDays { get; init; } = 7;

    public long? LimitBytes => (long?)(LimitMegabytes * BytesAMegabyte);

    public static SpaceSettings Read(IConfiguration configuration)
    {
        var settings = configuration.ReadSection<SpaceSettings>("Space");
        if (!IsSize(settings.LimitMegabytes) || !IsSize(settings.ReserveMegabytes))
        {
            throw new InputException("Space:LimitMegabytes and Space:ReserveMegabytes must be at least 1.");
        }

        if (settings.ReserveMegabytes * 4 > settings.LimitMegabytes)
        {
            throw new InputException("Space:ReserveMegabytes must be at most a quarter of Space:LimitMegabytes.");
        }

        if (settings.WarnDays is not (> 0 and <= SpaceForecast.DaysAhead))
        {
            throw new InputException($"Space:WarnDays must be above 0 and at most {SpaceForecast.DaysAhead}.");
        }

        return settings;
    }

    /// <param name="volumeBytes">The size of the store's volume, where it can be seen.</param>
    public long ReserveBytes(long? volumeBytes)
    {
        if (ReserveMegabytes is { } megabytes)
        {
            return (long)(megabytes * BytesAMegabyte);
        }

        var capacity = Math.Min(volumeBytes ?? long.MaxValue, LimitBytes ?? long.MaxValue);
        return Math.Clamp(capacity / ReservesInCapacity, LeastUsualReserveBytes, MostUsualReserveBytes);
    }

    private static bool IsSize(double? megabytes) => megabytes is null or (>= 1 and <= MostMegabytes);
}
