using BsnCloud.Domain;
using BsnCloud.Domain.Time;
using BsnCloud.Recordings;

namespace BsnCloud.Gateway.Inputs.Formats.Text;

/// <summary>Reads the numbers in a row's cells.</summary>
internal sealed class RowReader(ColumnMap map)
{
    /// <summary>More than Unix nanoseconds.</summary>
    private const double LargestStamp = 1e20;

    private readonly int[] valueColumns =
    [
        .. map.Nodes.SelectMany(node => node.Acceleration),
        .. map.Nodes.SelectMany(node => node.Rotation ?? []),
        .. map.Links.Select(link => link.Column),
    ];

    /// <summary>Whether the time column has held a date in place of a number.</summary>
    public bool HasSeenDate { get; private set; }

    /// <exception cref="InputException">The row is skipped.</exception>
    public Row Read(string[] cells, long lineNumber, ReceivedTime arrivedAt)
    {
        var width = map.Names.Length;
        var hasExtraCells = cells.Skip(width).Any(cell => cell.Length > 0);
        if (cells.Length < width || hasExtraCells)
        {
            throw new InputException($"{cells.Length} cells, where the columns are {string.Join(',', map.Names)}.");
        }

        var values = Array.ConvertAll(valueColumns, column => ReadValue(cells, column, lineNumber));
        var stamp = map.Time is { } timeColumn ? ReadStamp(cells, timeColumn, lineNumber) : 0;
        return new Row(stamp, values, arrivedAt);
    }

    private static double ReadValue(string[] cells, int column, long lineNumber)
    {
        if (!Cells.TryNumber(cells[column], out var value))
        {
            throw BadCell(cells, column, lineNumber, "a number");
        }

        return value;
    }

    private static InputException BadCell(string[] cells, int column, long lineNumber, string expected) =>
        new($"line {lineNumber}, column {column + 1}: '{cells[column]}' is not {expected}.");

    private double ReadStamp(string[] cells, int column, long lineNumber)
    {
        if (Cells.TryNumber(cells[column], out var stamp) && Math.Abs(stamp) < LargestStamp)
        {
            return stamp;
        }

        if (!Cells.TryTime(cells[column], dayFirst: true, out stamp))
        {
            throw BadCell(cells, column, lineNumber, "a time");
        }

        HasSeenDate = true;
        return stamp;
    }
}
