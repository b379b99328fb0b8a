using BsnCloud.Domain;
using BsnCloud.Domain.Time;
using BsnCloud.Gateway.Inputs.Formats.Dating;
using BsnCloud.Recordings;

namespace BsnCloud.Gateway.Inputs.Formats.Text;

/// <summary>Reads rows by the column names of a recording. A header may come at any time, as when a device restarts.</summary>
internal sealed class CsvLines(InputSettings input, Inflow inflow, Harvest harvest)
{
    private const int LongestRow = 8192;

    /// <summary>In order of preference, because a row with tabs or semicolons may have decimal commas.</summary>
    private const string Separators = "\t;,";
    private const char Space = ' ';

    /// <summary>For columns that name no node.</summary>
    private const string UsualNode = "waist";

    private readonly ArrivalDating dating = new(inflow, harvest);
    private string[]? header;
    private LiveTable? table;

    /// <exception cref="InputException">The row is skipped.</exception>
    public void Take(string line, long lineNumber, ReceivedTime arrivedAt)
    {
        if (input.Subject is null || input.Topic.AsSpan().ContainsAny('+', '#'))
        {
            throw new InputException("this is not a JSON frame, and CSV needs an input with a subject and without wildcards in its topic.");
        }

        var separator = Separators.FirstOrDefault(line.Contains, Space);
        var cells = Split(line, separator);
        if (ColumnMap.NamesSignal(cells))
        {
            TakeHeader(cells);
            return;
        }

        if (!cells.Any(cell => Cells.TryNumber(cell, out _)))
        {
            throw new InputException("it holds no number.");
        }

        if (table is null || IsWrongGuess(table, cells))
        {
            table = new LiveTable(input, MapColumns(separator, cells, lineNumber), inflow, dating, harvest);
        }

        table.Add(cells, lineNumber, arrivedAt);
    }

    public void Flush() => table?.Flush();

    private static string[] Split(string line, char separator)
    {
        if (line.Length > LongestRow)
        {
            throw new InputException($"a row may have {LongestRow} characters.");
        }

        var options = separator == Space ? StringSplitOptions.RemoveEmptyEntries : StringSplitOptions.None;
        return Array.ConvertAll(line.Split(separator, options), cell => Cells.Trim(cell).ToString());
    }

    private static NodeColumns Named(NodeColumns node) => node.Name.Length == 0 ? node with { Name = UsualNode } : node;

    private void TakeHeader(string[] cells)
    {
        var isRepeated = header is not null && header.SequenceEqual(cells);
        if (input.Columns is null && !isRepeated)
        {
            Flush();
            header = cells;
            table = null;
        }
    }

    /// <summary>Columns that were only guessed from a row, which may have been cut, are guessed again until two rows agree.</summary>
    private bool IsWrongGuess(LiveTable current, string[] cells)
    {
        var isGuessed = header is null && input.Columns is null;
        return isGuessed && !current.HasBegun && current.Width != cells.Length;
    }

    private ColumnMap MapColumns(char separator, string[] firstRow, long lineNumber)
    {
        var linesAbove = (int)Math.Min(lineNumber - 1, int.MaxValue - 1);
        var shape = new TableShape(separator, "", header, firstRow, 0, linesAbove);
        var map = ColumnMap.Of(input.Name, shape, input.Csv);
        return map with { Nodes = Array.ConvertAll(map.Nodes, Named) };
    }
}
