using System.Globalization;

namespace BsnCloud.Domain.Time;

/// <summary>Times as the API writes and reads them.</summary>
public static class Instant
{
    // A smaller number is far more likely Unix seconds than a moment before 1973, and must not be misread.
    private const long LeastUnixMs = 100_000_000_000;

    private static readonly string[] Formats = ["yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd"];

    public static string Format(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);

    /// <returns>Null for no text.</returns>
    public static DateTimeOffset? Parse(string? text, string name)
    {
        if (string.IsNullOrEmpty(text))
        {
            return null;
        }

        if (!TryParse(text, out var time))
        {
            throw new InputException($"'{name}' must be an ISO 8601 time such as 2026-03-01T08:00:00Z, or Unix milliseconds.");
        }

        return time;
    }

    /// <summary>Reads ISO 8601, as UTC when it has no offset, or Unix milliseconds.</summary>
    public static bool TryParse(string text, out DateTimeOffset time)
    {
        if (long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var unixMs))
        {
            return TryFromUnixMs(unixMs, out time);
        }

        // The plus of an offset that nobody escaped arrives as a space.
        var iso = text.Replace(' ', '+');
        const DateTimeStyles asUtc = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal;
        return DateTimeOffset.TryParseExact(iso, Formats, CultureInfo.InvariantCulture, asUtc, out time);
    }

    public static bool TryFromUnixMs(long unixMs, out DateTimeOffset time)
    {
        var isValid = unixMs == 0 || (unixMs >= LeastUnixMs && unixMs <= MeasuredTime.MaxValue.UnixMs);
        time = isValid ? DateTimeOffset.FromUnixTimeMilliseconds(unixMs) : default;
        return isValid;
    }
}
