using static System.FormattableString;

namespace BsnCloud.Storage.Space;

/// <summary>From the best to the worst.</summary>
public enum SpaceState
{
    Ok,

    /// <summary>Everything is stored, but not for long.</summary>
    Low,

    /// <inheritdoc cref="SpaceLevel.Short"/>
    Short,

    /// <inheritdoc cref="SpaceLevel.Full"/>
    Full,
}

/// <param name="FreeBytes">With the reserve. Null where the disk cannot be seen and no limit is set.</param>
/// <param name="BytesADay">The measured growth; null during the first hour.</param>
/// <param name="TimeLeft">Until live frames are refused; null when that is not in sight.</param>
public sealed record SpaceReport(SpaceState State, long UsedBytes, long? FreeBytes, long ReserveBytes, long? BytesADay, TimeSpan? TimeLeft)
{
    /// <summary>So few reserves are worth a warning however slow the growth.</summary>
    private const int LowReserves = 4;

    private const string Advice = "Free some space, enlarge the disk or its limit, or shorten Retention:RawDays.";

    /// <summary>For an administrator; null while all is well.</summary>
    public string? Warning => State switch
    {
        SpaceState.Full => $"The disk is full: frames are refused, so no fall is alerted. {Advice}",
        SpaceState.Short => $"The disk is nearly full: late frames are turned away, and live ones will be next. {Advice}",
        SpaceState.Low => $"{Outlook} Once it is full, no fall is alerted. {Advice}",
        _ => null,
    };

    private string Outlook => TimeLeft switch
    {
        null => Invariant($"The disk has only {FreeBytes / 1e6:N0} MB left."),
        { TotalHours: < 2 } => "The disk will be full within 2 hours.",
        { TotalDays: < 2 } left => Invariant($"The disk will be full in about {left.TotalHours:F0} hours."),
        { } left => Invariant($"The disk will be full in about {left.TotalDays:F0} days."),
    };

    internal static SpaceReport Of(SpaceReading reading, SpaceLevel level, SpaceForecast? forecast, TimeSpan warnAhead)
    {
        var timeLeft = reading.FreeBytes is { } freeBytes ? forecast?.TimeToGrowBy(freeBytes - reading.ReserveBytes) : null;
        var isLow = timeLeft <= warnAhead || reading.FreeBytes <= LowReserves * reading.ReserveBytes;
        var state = level switch
        {
            SpaceLevel.Full => SpaceState.Full,
            SpaceLevel.Short => SpaceState.Short,
            _ when isLow => SpaceState.Low,
            _ => SpaceState.Ok,
        };
        return new SpaceReport(state, reading.UsedBytes, reading.FreeBytes, reading.ReserveBytes, forecast?.BytesADay, timeLeft);
    }
}
