using System.Runtime.CompilerServices;
using BsnCloud.Domain;
using nietras.SeparatedValues;

namespace BsnCloud.Recordings.Csv;

/// <summary>Reads the rows as numbers, and passes over those that hold no data.</summary>
internal sealed class RowReader : IDisposable
{
    private readonly string path;
    private readonly TableShape shape;
    private readonly ColumnMap map;
    private readonly SepReader rows;
    private readonly int[] valueColumns;
    private readonly TimeColumn time;
    private double[] valuesBefore;

    /// <summary>NaN before the first row, so that it equals no stamp.</summary>
    private double timeBefore = double.NaN;

    public RowReader(string path, TableShape shape, ColumnMap map, TextReader text)
    {
        this.path = path;
        this.shape = shape;
        this.map = map;
        rows = shape.ReadRows(text);
        valueColumns = map.ValueColumns();
        time = new TimeColumn(shape.Title, TimeFault);
        valuesBefore = new double[valueColumns.Length];
        Values = new double[valueColumns.Length];
    }

    /// <summary>In the order of <see cref="ColumnMap.ValueColumns"/>. NaN is a missing value.</summary>
    public double[] Values { get; private set; }

    /// <summary>In the file's own unit; seconds when <see cref="HasDates"/>. Zero without a time column.</summary>
    public double Time => time.Value;

    public bool HasDates => time.HasDates;

    /// <summary>Whether the row has the stamp and the values of the one before it.</summary>
    public bool IsRepeat { get; private set; }

    public string Label { get; private set; } = "";

    private int Line => shape.LinesAbove + (rows.Current.RowIndex <= 0 ? 1 : rows.Current.LineNumberFrom);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Next()
    {
        while (MoveNext())
        {
            var row = rows.Current;
            if (!HoldsNoData(row))
            {
                Read(row);
                return true;
            }
        }

        return false;
    }

    public InputException TimeFault(string cause) => Fault(map.Time.GetValueOrDefault(), cause);

    public void Dispose() => rows.Dispose();

    /// <summary>A short row lacks its last cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<char> CellOf(SepReader.Row row, int column) => column < row.ColCount ? row[column].Span : [];

    /// <summary>A spreadsheet's #N/A or #REF! is none.</summary>
    private static bool IsComment(ReadOnlySpan<char> line) => line.TrimStart(' ') switch
    {
        ['#', _, >= 'a' and <= 'z', ..] => true,
        ['#', >= 'A' and <= 'Z', ..] => false,
        ['#', ..] => true,
        _ => false,
    };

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

    private bool HoldsNoData(SepReader.Row row)
    {
        var startsLikeANumber = row.Span is [(>= '0' and <= '9') or '-', ..];
        if (startsLikeANumber)
        {
            return false;
        }

        var holdsOnlySeparators = Cells.Trim(row.Span).Trim(shape.Separator).IsEmpty;
        return holdsOnlySeparators || IsComment(row.Span) || IsBlankOrHeader(row);
    }

    /// <summary>Files that were joined repeat their header.</summary>
    private bool IsBlankOrHeader(SepReader.Row row)
    {
        var header = shape.Header ?? [];
        for (var i = 0; i < row.ColCount; i++)
        {
            var cell = Cells.Trim(row[i].Span);
            var repeatsHeader = i < header.Length && cell.SequenceEqual(header[i]);
            if (!cell.IsEmpty && !repeatsHeader)
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Read(SepReader.Row row)
    {
        if (map.Time is { } timeColumn)
        {
            time.Read(CellOf(row, timeColumn));
        }

        (Values, valuesBefore) = (valuesBefore, Values);
        for (var i = 0; i < valueColumns.Length; i++)
        {
            var cell = CellOf(row, valueColumns[i]);
            if (!Cells.TryNumber(cell, out Values[i]))
            {
                throw Fault(valueColumns[i], $"{Cells.Quote(cell)} is not a number");
            }
        }

        RefuseExtraCells(row);
        IsRepeat = map.Time is not null && Time == timeBefore && Values.AsSpan().SequenceEqual(valuesBefore);
        timeBefore = Time;
        if (map.Label is { } labelColumn)
        {
            ReadLabel(Cells.Trim(CellOf(row, labelColumn)));
        }
    }

    private void RefuseExtraCells(SepReader.Row row)
    {
        for (var extra = map.Names.Length; extra < row.ColCount; extra++)
        {
            if (!Cells.Trim(row[extra].Span).IsEmpty)
            {
                var cause = $"the row has {row.ColCount} cells, but there are {map.Names.Length} columns";
                throw Fault(extra, $"{cause}. If commas are decimal commas, save the file with semicolons");
            }
        }
    }

    /// <summary>Makes a string only when the label changes.</summary>
    private void ReadLabel(ReadOnlySpan<char> cell)
    {
        if (!cell.Equals(Label, StringComparison.OrdinalIgnoreCase))
        {
            Label = cell.ToString().ToLowerInvariant();
        }
    }

    private InputException Fault(int column, string cause)
    {
        var name = column < map.Names.Length ? $" ({map.Names[column]})" : "";
        return new InputException($"{path}, line {Line}, column {column + 1}{name}: {cause}.");
    }
}
