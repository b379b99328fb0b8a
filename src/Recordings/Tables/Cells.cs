using System.Globalization;
using System.Runtime.CompilerServices;

namespace BsnCloud.Recordings;

/// <summary>Numbers and times as people and spreadsheets write them.</summary>
public static class Cells
{
    private const string Padding = " \t\"'\u00a0\u202f\u200b\ufeff\u001a";
    private const char MinusSign = '\u2212';

    /// <summary>So many digits always fit in a <c>long</c>.</summary>
    private const int LongestPlainNumber = 18;
    private const int LongestNumber = 64;
    private const int LongestQuote = 40;

    private static readonly string[] MissingWords = ["nan", "na", "n/a", "#n/a", "null", "none", "-"];
    private static readonly double[] PowersOfTen = [.. Enumerable.Range(0, LongestPlainNumber + 1).Select(power => Math.Pow(10, power))];

    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> cell) => cell.Trim(Padding);

    /// <summary>Reads a number with a decimal point or comma. An empty cell, or a word for one, gives NaN.</summary>
    public static bool TryNumber(ReadOnlySpan<char> cell, out double value) =>
        TryPlain(cell, out value) || TryUnusual(Trim(cell), out value);

    /// <summary>Reads a date and time, or a time of day, as seconds from some fixed moment.</summary>
    /// <param name="dayFirst">The order in a date such as 03/04/2026. Only differences matter, so it counts when the date changes.</param>
    public static bool TryTime(ReadOnlySpan<char> cell, bool dayFirst, out double seconds) =>
        WrittenTime.TryRead(Trim(cell).ToString(), dayFirst, out seconds);

    /// <summary>The cell as a message can show it.</summary>
    internal static string Quote(ReadOnlySpan<char> cell)
    {
        var letters = Trim(cell).ToString().Take(LongestQuote);
        var printable = letters.Select(letter => char.IsControl(letter) ? ' ' : letter);
        return $"'{string.Concat(printable)}'";
    }

    /// <summary>The common case, several times faster than the general parser.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryPlain(ReadOnlySpan<char> cell, out double value)
    {
        value = 0;
        var isNegative = cell is ['-', ..];
        var unsigned = isNegative ? cell[1..] : cell;
        if (unsigned.Length is < 1 or > LongestPlainNumber || unsigned is ['.'])
        {
            return false;
        }

        var digits = 0L;
        var point = -1;
        for (var i = 0; i < unsigned.Length; i++)
        {
            if (char.IsAsciiDigit(unsigned[i]))
            {
                digits = (digits * 10) + (unsigned[i] - '0');
            }
            else if (unsigned[i] == '.' && point < 0)
            {
                point = i;
            }
            else
            {
                return false;
            }
        }

        var decimals = point < 0 ? 0 : unsigned.Length - point - 1;
        value = (isNegative ? -digits : digits) / PowersOfTen[decimals];
        return true;
    }

    private static bool TryUnusual(ReadOnlySpan<char> cell, out double value)
    {
        value = double.NaN;
        if (cell.Length > LongestNumber)
        {
            return false;
        }

        Span<char> plain = stackalloc char[cell.Length];
        cell.Replace(plain, ',', '.');
        plain.Replace(MinusSign, '-');
        if (double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
        {
            return !double.IsInfinity(value);
        }

        value = double.NaN;
        return cell.IsEmpty || MissingWords.Contains(cell.ToString(), StringComparer.OrdinalIgnoreCase);
    }
}
