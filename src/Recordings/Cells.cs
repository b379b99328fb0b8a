using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace BsnCloud.Recordings;

/// <summary>Numbers and times as people and spreadsheets write them.</summary>
public static partial class Cells
{
    private const string Padding = " \t\"'\u00a0\u202f\u200b\ufeff\u001a";

    private static readonly string[] MissingWords = ["nan", "na", "n/a", "#n/a", "null", "none", "-"];
    private static readonly double[] PowersOfTen = [.. Enumerable.Range(0, 19).Select(power => Math.Pow(10, power))];

    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> cell) => cell.Trim(Padding);

    /// <summary>Reads a number with a decimal point or comma. An empty cell, or a word for one, gives NaN.</summary>
    public static bool TryNumber(ReadOnlySpan<char> cell, out double value) =>
        TryPlain(cell, out value) || TryUnusual(Trim(cell), out value);

    /// <summary>Reads a date and time, or a time of day, as seconds from some fixed moment.</summary>
    /// <param name="dayFirst">The order in a date such as 03/04/2026. Only differences matter, so it counts when the date changes.</param>
    public static bool TryTime(ReadOnlySpan<char> cell, bool dayFirst, out double seconds)
    {
        seconds = 0;
        var match = DateAndTime().Match(Trim(cell).ToString());
        if (!match.Success)
        {
            return false;
        }

        int Part(string name) => match.Groups[name].Success ? int.Parse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture) : 0;
        var (year, month, day) = !match.Groups["a"].Success ? (2000, 1, 1)
            : match.Groups["a"].Length == 4 ? (Part("a"), Part("b"), Part("c"))
            : (Part("c") + (Part("c") < 100 ? 2000 : 0), Part(dayFirst ? "b" : "a"), Part(dayFirst ? "a" : "b"));
        if (year < 1 || month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(year, month) || Part("h") > 24 || Part("m") > 59
            || Part("s") > 60)
        {
            return false;
        }

        var half = match.Groups["half"].Value.ToUpperInvariant();
        var hour = half.Length == 0 ? Part("h") : (Part("h") % 12) + (half == "P" ? 12 : 0);
        var offset = (match.Groups["sign"].Value == "-" ? -1 : 1) * ((Part("oh") * 60) + Part("om"));
        var fraction = double.Parse("0." + match.Groups["f"].Value + "0", CultureInfo.InvariantCulture);
        seconds = (new DateTime(year, month, day) - DateTime.UnixEpoch)
            .TotalSeconds + (((hour * 60) + Part("m") - offset) * 60) + Part("s") + fraction;
        return true;
    }

    /// <summary>The common case, several times faster than the general parser.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryPlain(ReadOnlySpan<char> cell, out double value)
    {
        var (digits, point, start) = (0L, -1, cell is ['-', ..] ? 1 : 0);
        value = 0;
        if (cell.Length - start is < 1 or > 18 || cell[start..] is ['.'])
        {
            return false;
        }

        for (var i = start; i < cell.Length; i++)
        {
            if (char.IsAsciiDigit(cell[i]))
            {
                digits = (digits * 10) + (cell[i] - '0');
            }
            else if (cell[i] == '.' && point < 0)
            {
                point = i;
            }
            else
            {
                return false;
            }
        }

        value = (start == 1 ? -digits : digits) / PowersOfTen[point < 0 ? 0 : cell.Length - point - 1];
        return true;
    }

    private static bool TryUnusual(ReadOnlySpan<char> cell, out double value)
    {
        value = double.NaN;
        if (cell.Length > 64)
        {
            return false;
        }

        Span<char> plain = stackalloc char[cell.Length];
        cell.Replace(plain, ',', '.');
        plain.Replace('\u2212', '-');
        if (double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
        {
            return !double.IsInfinity(value);
        }

        value = double.NaN;
        return cell.IsEmpty || MissingWords.Contains(cell.ToString(), StringComparer.OrdinalIgnoreCase);
    }

    [GeneratedRegex(
        @"^((?<a>[0-9]{1,4})[-/.](?<b>[0-9]{1,2})[-/.](?<c>[0-9]{1,4})[T_, ]+(?<h>[0-9]{1,2})[:.](?<m>[0-9]{2})[:.]|((?<h>[0-9]{1,2}):)?(?<m>[0-9]{1,2}):)"
        + @"(?<s>[0-9]{2})([.,:](?<f>[0-9]{1,12}))?\s*((?<half>[AP])\.?M\.?)?\s*(Z|UTC|(?<sign>[-+])(?<oh>[0-9]{2}):?(?<om>[0-9]{2})?)?$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex DateAndTime();
}
