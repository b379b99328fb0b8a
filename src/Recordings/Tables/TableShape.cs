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
    private const int CharsSearchedForNul = 1024;

    /// <summary>An x, a y and a z.</summary>
    private const int FewestColumns = 3;

    /// <summary>In order of preference. A comma may be a decimal comma, and a space may be padding.</summary>
    private const string Separators = "\t;|, ";

    internal static TableShape Find(string path, string head)
    {
        if (head.AsSpan(0, Math.Min(head.Length, CharsSearchedForNul)).Contains('\0'))
        {
            throw new InputException($"{path} is not a text file. Export the recording as CSV with the sensor's own software.");
        }

        if (string.IsNullOrWhiteSpace(head))
        {
            throw new InputException($"{path} is empty.");
        }

        var lines = LinesOf(head);
        var starts = Separators.Select(separator => (Separator: separator, Line: FirstTableLine(lines, separator)));
        var found = starts.Where(start => start.Line >= 0).ToList();
        if (found.Count == 0)
        {
            throw new InputException(
                $"{path}: no row of numbers was found in lines 1 to {lines.Count}. "
                + "A recording is CSV with a time column and x, y and z columns.");
        }

        var earliest = found.MinBy(start => start.Line);
        var startsWithHeader = IsLinksHeader(Split(lines[earliest.Line], earliest.Separator));
        return At(earliest.Separator, lines, startsWithHeader ? earliest.Line + 1 : earliest.Line, head);
    }

    internal SepReader ReadRows(TextReader text) => Options(Separator).From(text);

    private static SepReaderOptions Options(char separator) =>
        Sep.New(separator).Reader(options => options with { HasHeader = false, DisableColCountCheck = true });

    private static List<Line> LinesOf(string head)
    {
        var matches = LineAndItsEnd().Matches(head).Take(MostTitleLines);
        return [.. matches.Select(match => new Line(match.Groups[1].Value, match.Index))];
    }

    /// <summary>A table of links may have too few numbers to be known by its rows, so its header counts too.</summary>
    private static int FirstTableLine(List<Line> lines, char separator) => lines.FindIndex(line =>
    {
        var cells = Split(line, separator);
        return IsData(cells) || IsLinksHeader(cells);
    });

    private static TableShape At(char separator, List<Line> lines, int firstGoodRow, string head)
    {
        var above = lines.Take(firstGoodRow).Select(line => Split(line, separator)).ToList();
        var firstRow = firstGoodRow < lines.Count ? Split(lines[firstGoodRow], separator) : [];

        // A row of units may stand between the names and the data.
        var signalHeader = above.FindLast(ColumnMap.NamesSignal);
        var header = signalHeader ?? above.FindLast(cells => FilledCount(cells) >= FewestColumns);
        var linesAbove = signalHeader is null ? firstGoodRow : FirstBelow(above, signalHeader);
        var dataOffset = linesAbove < lines.Count ? lines[linesAbove].Offset : head.Length;
        return new TableShape(separator, head[..dataOffset], header, firstRow, dataOffset, linesAbove);
    }

    /// <summary>
    /// The first line under the header with a number in it. It may be a bad row, which must be reported and not taken for a title.
    /// </summary>
    private static int FirstBelow(List<string[]> above, string[] header)
    {
        var line = above.FindIndex(above.IndexOf(header) + 1, cells => cells.Any(IsNumber));
        return line >= 0 ? line : above.Count;
    }

    private static int FilledCount(string[] cells) => cells.Count(cell => cell.Length > 0);

    private static bool IsNumber(string cell) => Cells.TryNumber(cell, out var value) && !double.IsNaN(value);

    private static bool IsData(string[] cells)
    {
        var numbers = cells.Count(IsNumber);
        var others = FilledCount(cells) - numbers;
        return numbers >= FewestColumns && numbers >= others;
    }

    private static bool IsLinksHeader(string[] cells) =>
        cells.Skip(1).Any(cell => cell.StartsWith("rssi:", StringComparison.OrdinalIgnoreCase));

    private static string[] Split(Line line, char separator)
    {
        var leavesQuoteOpen = int.IsOddInteger(line.Text.Count(letter => letter == '"'));
        using var reader = Options(separator).FromText(leavesQuoteOpen ? line.Text.Replace('"', ' ') : line.Text);
        if (!reader.MoveNext())
        {
            return [];
        }

        var cells = new string[reader.Current.ColCount];
        for (var i = 0; i < cells.Length; i++)
        {
            cells[i] = Cells.Trim(reader.Current[i].Span).ToString();
        }

        return cells;
    }

    [GeneratedRegex(@"(?!\z)([^\r\n]*)(\r\n|\r|\n|\z)")]
    private static partial Regex LineAndItsEnd();

    private sealed record Line(string Text, int Offset);
}
