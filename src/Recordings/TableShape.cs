using System.Text.RegularExpressions;
using BsnCloud.Domain;
using nietras.SeparatedValues;

namespace BsnCloud.Recordings;

/// <summary>Where the table lies in a file's text, and what separates its cells.</summary>
/// <param name="Title">All lines above the data, the header included.</param>
/// <param name="Header">Null when the table has none.</param>
/// <param name="DataOffset">The first character of the first row of data.</param>
/// <param name="LinesAbove">How many lines come before it.</param>
public sealed partial record TableShape(char Separator, string Title, string[]? Header, string[] FirstRow, int DataOffset, int LinesAbove)
{
    private const int MostTitleLines = 200;

    public static TableShape Find(string path, string head)
    {
        if (head.AsSpan(0, Math.Min(head.Length, 1024)).Contains('\0'))
        {
            throw new InputException($"{path} is not a text file. Export the recording as CSV with the sensor's own software.");
        }

        var lines = Line().Matches(head).Take(MostTitleLines).ToList();

        // The comma comes last, because it may be a decimal comma; a space, because it may be padding.
        var candidates = from separator in "\t;|, "
                         let start = lines.FindIndex(line =>
                             IsData(Split(line.Groups[1].Value, separator)) || IsLinksHeader(line.Value, separator))
                         where start >= 0
                         orderby start
                         select At(separator, lines, IsLinksHeader(lines[start].Value, separator) ? start + 1 : start, head);
        return candidates.FirstOrDefault() ?? throw new InputException(string.IsNullOrWhiteSpace(head)
            ? $"{path} is empty."
            : $"{path}: no row of numbers was found in lines 1 to {lines.Count}. A recording is CSV with a time column and x, y and z columns.");
    }

    public SepReader ReadRows(TextReader text) => Options(Separator).From(text);

    private static SepReaderOptions Options(char separator) =>
        Sep.New(separator).Reader(options => options with { HasHeader = false, DisableColCountCheck = true });

    private static TableShape At(char separator, List<Match> lines, int start, string head)
    {
        var above = lines.Take(start).Select(line => Split(line.Groups[1].Value, separator)).ToList();

        // A row of units may stand between the names and the data.
        var header = above.LastOrDefault(cells => ColumnMap.NamesSignal(cells))
            ?? above.LastOrDefault(cells => cells.Count(cell => cell.Length > 0) >= 3);
        var dataLine = header is not null && ColumnMap.NamesSignal(header) ? FirstBelow(above, header) : start;
        var offset = dataLine < lines.Count ? lines[dataLine].Index : head.Length;
        return new TableShape(separator, head[..offset], header, start < lines.Count ? Split(lines[start].Groups[1].Value, separator) : [],
            offset, dataLine);
    }

    /// <summary>
    /// The first line under the header with a number in it. It may be a bad row, which must be reported and not taken for a title.
    /// </summary>
    private static int FirstBelow(List<string[]> above, string[] header) =>
        above.FindIndex(above.IndexOf(header) + 1, cells => cells.Any(IsNumber)) is var line and >= 0 ? line : above.Count;

    private static bool IsNumber(string cell) => Cells.TryNumber(cell, out var value) && !double.IsNaN(value);

    private static bool IsData(string[] cells) =>
        cells.Count(IsNumber) >= 3 && 2 * cells.Count(IsNumber) >= cells.Count(cell => cell.Length > 0);

    private static bool IsLinksHeader(string line, char separator) =>
        Split(line.TrimEnd('\r', '\n'), separator) is { Length: > 1 } cells
            && cells.Skip(1).Any(cell => cell.StartsWith("rssi:", StringComparison.OrdinalIgnoreCase));

    private static string[] Split(string line, char separator)
    {
        using var reader = Options(separator).FromText(line.Count(letter => letter == '"') % 2 == 0 ? line : line.Replace('"', ' '));
        var cells = new string[reader.MoveNext() ? reader.Current.ColCount : 0];
        for (var i = 0; i < cells.Length; i++)
        {
            cells[i] = Cells.Trim(reader.Current[i].Span).ToString();
        }

        return cells;
    }

    [GeneratedRegex(@"(?!\z)([^\r\n]*)(\r\n|\r|\n|\z)")]
    private static partial Regex Line();
}
