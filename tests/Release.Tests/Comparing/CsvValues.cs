using System.Text.RegularExpressions;

namespace BsnCloud.Release.Tests.Comparing;

/// <summary>Holds today's CSV against a release's. Columns may be added at the end, where they move no other.</summary>
internal static partial class CsvValues
{
    public static IEnumerable<string> Breaks(string released, string today, string path)
    {
        var releasedRows = LineEnd().Split(released);
        var todayRows = LineEnd().Split(today);
        if (releasedRows.Length != todayRows.Length)
        {
            return [$"{path} had {releasedRows.Length} lines, and has {todayRows.Length}"];
        }

        return releasedRows.Zip(todayRows)
            .Where(rows => !$"{rows.Second},".StartsWith($"{rows.First},", StringComparison.Ordinal))
            .Select(rows => $"{path} had the row {rows.First}, and has {rows.Second}")
            .Take(3);
    }

    [GeneratedRegex(@"\r?\n")]
    private static partial Regex LineEnd();
}
