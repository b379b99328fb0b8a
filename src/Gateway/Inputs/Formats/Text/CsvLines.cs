using BsnCloud.Domain;
using BsnCloud.Recordings;

namespace BsnCloud.Gateway.Inputs.Text;

/// <summary>Reads rows by the column names of a recording. A header may come at any time, as when a device restarts.</summary>
internal sealed class CsvLines(InputSettings input, Harvest harvest)
{
    private const int LongestRow = 8192;

    private readonly ArrivalDating dating = new(input.Stdin);
    private string[]? header;
    private LiveTable? table;

    /// <exception cref="InputException">The row is skipped.</exception>
    public void Take(string line, long number, long nowMs)
    {
        if (input.Subject is null || input.Topic.AsSpan().ContainsAny('+', '#'))
        {
            throw new InputException("this is not a JSON frame, and CSV needs an input with a subject and without wildcards in its topic.");
        }

        var separator = "\t;,".FirstOrDefault(line.Contains, ' ');
        var cells = line.Length > LongestRow
            ? throw new InputException($"a row may have {LongestRow} characters.")
            : Array.ConvertAll(
                line.Split(separator, separator == ' ' ? StringSplitOptions.RemoveEmptyEntries : 0), cell => Cells.Trim(cell).ToString());
        if (ColumnMap.NamesSignal(cells))
        {
            if (input.Columns is null && header?.SequenceEqual(cells) != true)
            {
                Flush();
                (header, table) = (cells, null);
            }

            return;
        }

        if (!cells.Any(cell => Cells.TryNumber(cell, out _)))
        {
            throw new InputException("it holds no number.");
        }

        // Columns that were only guessed from a row, which may have been cut, are guessed again until two rows agree.
        if (table is null || (header is null && input.Columns is null && table is { HasBegun: false } && table.Width != cells.Length))
        {
            table = new LiveTable(
                input,
                MapOf(new TableShape(separator, "", header, cells, 0, (int)Math.Min(number - 1, int.MaxValue - 1))),
                dating,
                harvest);
        }

        table.Add(cells, number, nowMs);
    }

    public void Flush() => table?.Flush();

    private ColumnMap MapOf(TableShape shape)
    {
        var map = ColumnMap.Of(input.Name, shape, input.Csv);
        return map with { Nodes = [.. map.Nodes.Select(node => node.Name.Length == 0 ? node with { Name = "waist" } : node)] };
    }
}
