using System.Globalization;
using System.Text.Json;
using BsnCloud.Domain.Time;

namespace BsnCloud.Domain.Frames.Json;

/// <summary>Reads a frame's start, given as Unix milliseconds or as ISO 8601 with an offset, to the nearest millisecond.</summary>
internal static class StartReader
{
    /// <summary>Go and Java write nanoseconds, two digits more than .NET reads.</summary>
    private const int MostDecimalsWritten = 9;
    private const int MostDecimalsRead = 7;

    private static readonly string[] Formats =
        ["yyyy-MM-dd'T'HH:mm:ss.FFFFFFFzzz", "yyyy-MM-dd'T'HH:mmzzz", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFzz"];

    public static MeasuredTime Read(ref JsonCursor json)
    {
        if (json.Token == JsonTokenType.Number)
        {
            return FromUnixMs(json.Number(Field.Start));
        }

        if (json.Token == JsonTokenType.String && TryParse(json.Text(Field.Start), out var date))
        {
            return Round(date);
        }

        throw new BadFrameException("'start' must be Unix milliseconds, or ISO 8601 with an offset, such as 2026-03-01T09:30:00Z.");
    }

    private static MeasuredTime FromUnixMs(double unixMs)
    {
        if (unixMs < 0 || unixMs > FrameRules.MaxStart.UnixMs)
        {
            throw new BadFrameException(FrameRules.StartOutOfRange);
        }

        return new MeasuredTime((long)Math.Round(unixMs));
    }

    private static MeasuredTime Round(DateTimeOffset date)
    {
        // In the calendar's last year the sum could overflow.
        if (date.Year < DateTimeOffset.MaxValue.Year)
        {
            date = date.AddTicks(TimeSpan.TicksPerMillisecond / 2);
        }

        return MeasuredTime.From(date);
    }

    private static bool TryParse(string text, out DateTimeOffset date)
    {
        var strict = text.Trim().ToUpperInvariant()
            .Replace(' ', 'T')
            .Replace(',', '.')
            .Replace("Z", "+00:00", StringComparison.Ordinal);
        return DateTimeOffset.TryParseExact(CutDecimals(strict), Formats, CultureInfo.InvariantCulture, DateTimeStyles.None, out date);
    }

    private static string CutDecimals(string text)
    {
        var point = text.IndexOf('.', StringComparison.Ordinal);
        var offset = text.AsSpan().LastIndexOfAny('+', '-');
        var decimals = offset - point - 1;
        if (point >= 0 && decimals is > MostDecimalsRead and <= MostDecimalsWritten)
        {
            return text.Remove(point + 1 + MostDecimalsRead, decimals - MostDecimalsRead);
        }

        return text;
    }
}
