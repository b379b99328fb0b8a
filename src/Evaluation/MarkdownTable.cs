using static System.FormattableString;

namespace BsnCloud.Evaluation;

/// <summary>Tables in Markdown, padded so that they read well in a terminal too.</summary>
public static class MarkdownTable
{
    public static string Percent(double share) => double.IsNaN(share) ? "-" : Invariant($"{100 * share:0.0}%");

    /// <summary>Writes nothing when there are no rows.</summary>
    public static void Write(TextWriter output, string[] header, IEnumerable<string[]> rows)
    {
        var body = rows.ToList();
        if (body.Count == 0)
        {
            return;
        }

        var widths = header.Select((title, column) => Math.Max(title.Length, body.Max(row => row[column].Length))).ToArray();
        WriteRow(output, header, widths);
        WriteRow(output, Array.ConvertAll(widths, width => new string('-', width)), widths);
        foreach (var row in body)
        {
            WriteRow(output, row, widths);
        }

        output.WriteLine();
    }

    /// <summary>The first cell is a name, and the others are numbers.</summary>
    private static void WriteRow(TextWriter output, string[] row, int[] widths)
    {
        var cells = row.Select((cell, column) => column == 0 ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column]));
        output.WriteLine($"| {string.Join(" | ", cells)} |");
    }
}
