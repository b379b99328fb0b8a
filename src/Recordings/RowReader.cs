using System.Runtime.CompilerServices;
using BsnCloud.Domain;
using nietras.SeparatedValues;

namespace BsnCloud.Recordings;

/// <summary>
/// Reads the rows as numbers: each node's acceleration, then each node's rotation, then the links. NaN is a missing value.
/// </summary>
internal sealed class RowReader(string path, TableShape shape, ColumnMap map, TextReader text) : IDisposable
{
    private readonly SepReader rows = shape.ReadRows(text);
    private readonly int[] columns = ColumnsOf(map);
    private bool dayFirst = shape.Title.Contains("d/M", StringComparison.Ordinal) || !shape.Title.Contains("M/d", StringComparison.Ordinal);
    private bool hasTime;
    private string previous = "";
    private double offset;

    public double[] Values { get; } = new double[ColumnsOf(map).Length];

    /// <summary>In the file's own unit; seconds when <see cref="IsDate"/>.</summary>
    public double Time { get; private set; }

    public bool IsDate { get; private set; }

    public string Label { get; private set; } = "";

    public int Line => shape.LinesAbove + (rows.Current.RowIndex <= 0 ? 1 : rows.Current.LineNumberFrom);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Next()
    {
        while (MoveNext())
        {
            var row = rows.Current;

            // A comment, but not a spreadsheet's #N/A or #REF!.
            if (row.Span.TrimStart(' ') is ['#'] or ['#', not (>= 'A' and <= 'Z'), ..] or ['#', _, >= 'a' and <= 'z', ..]
                || Cells.Trim(row.Span).Trim(shape.Separator).IsEmpty || IsBlankOrHeader(row))
            {
                continue;
            }

            if (map.Time is { } time)
            {
                ReadTime(time < row.ColCount ? row[time].Span : [], time);
            }

            for (var i = 0; i < columns.Length; i++)
            {
                if (!Cells.TryNumber(columns[i] < row.ColCount ? row[columns[i]].Span : [], out Values[i]))
                {
                    throw Fault(columns[i], $"{Quote(row[columns[i]].Span)} is not a number");
                }
            }

            for (var extra = map.Names.Length; extra < row.ColCount; extra++)
            {
                if (!Cells.Trim(row[extra].Span).IsEmpty)
                {
                    throw Fault(
                        extra, $"the row has {row.ColCount} cells, but there are {map.Names.Length} columns. If commas are decimal commas, save the file with semicolons");
                }
            }

            var label = map.Label < row.ColCount ? Cells.Trim(row[map.Label.Value].Span) : [];
            Label = label.Equals(Label, StringComparison.OrdinalIgnoreCase) ? Label : label.ToString().ToLowerInvariant();
            return true;
        }

        return false;
    }

    public InputException Fault(int column, string cause) =>
        new($"{path}, line {Line}, column {column + 1}{(column < map.Names.Length ? $" ({map.Names[column]})" : "")}: {cause}.");

    public void Dispose() => rows.Dispose();

    private static int[] ColumnsOf(ColumnMap map) =>
        [.. map.Nodes.SelectMany(node => node.Acceleration), .. map.Nodes.SelectMany(node => node.Rotation ?? []),
            .. map.Links.Select(link => link.Column)];

    private static string Quote(ReadOnlySpan<char> cell) =>
        $"'{string.Concat(Cells.Trim(cell).ToString().Take(40).Select(letter => char.IsControl(letter) ? ' ' : letter))}'";

    private bool MoveNext()
    {
        try
        {
            return rows.MoveNext();
        }
        catch (NotSupportedException failure)
        {
            throw new InputException($"{path}, after line {Line}: a row is endless. A quotation mark may be left open.", failure);
        }
    }

    /// <summary>Files that were joined repeat their header.</summary>
    private bool IsBlankOrHeader(SepReader.Row row)
    {
        if (row.Span is [>= '0' and <= '9', ..] or ['-', ..])
        {
            return false;
        }

        var (blank, header) = (true, shape.Header is not null);
        for (var i = 0; i < row.ColCount; i++)
        {
            var cell = Cells.Trim(row[i].Span);
            (blank, header) =
                (blank && cell.IsEmpty, header && (cell.IsEmpty || (i < shape.Header!.Length && cell.SequenceEqual(shape.Header[i]))));
        }

        return blank || header;
    }

    private void ReadTime(ReadOnlySpan<char> cell, int column)
    {
        if (!IsDate && Cells.TryNumber(cell, out var number))
        {
            (Time, hasTime) = (double.IsNaN(number) ? throw Fault(column, "the time is missing") : number, true);
            return;
        }

        // 03/04 may be either month. The reading that goes on from the row before is the right one.
        const double leap = 20 * 86_400;
        var read = Cells.TryTime(cell, dayFirst, out var seconds);
        if ((!read || (hasTime && Math.Abs(seconds - Time) > leap)) && Cells.TryTime(cell, !dayFirst, out var other))
        {
            var shift = hasTime && Cells.TryTime(previous, !dayFirst, out var before) ? Time - before : 0;
            (read, dayFirst, seconds, offset) = (true, !dayFirst, other, shift);
        }

        if (!read || (hasTime && !IsDate))
        {
            throw Fault(column,
                $"{Quote(cell)} is not a time like those {(hasTime ? "above it" : "that are read: seconds, or 2026-03-01 09:30:00.020")}");
        }

        // A time of day starts again at midnight.
        offset += hasTime && Time - (seconds + offset) is > 86_000 and <= 86_400 ? 86_400 : 0;
        (Time, IsDate, hasTime, previous) = (seconds + offset, true, true, cell.ToString());
    }
}
