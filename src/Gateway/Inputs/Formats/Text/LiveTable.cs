using System.Numerics;
using BsnCloud.Domain;
using BsnCloud.Domain.Frames;
using BsnCloud.Recordings;
using static System.FormattableString;

namespace BsnCloud.Gateway.Inputs.Text;

/// <summary>Holds a stream's first rows until they have shown its rate and unit, and then passes all rows on.</summary>
internal sealed class LiveTable(InputSettings input, ColumnMap map, ArrivalDating dating, Harvest harvest)
{
    private const int PreviewRows = 200;
    private const long PreviewMs = 2000;

    private readonly int[] columns =
    [
        .. map.Nodes.SelectMany(node => node.Acceleration),
        .. map.Nodes.SelectMany(node => node.Rotation ?? []),
        .. map.Links.Select(link => link.Column),
    ];

    private readonly List<(double Time, double[] Values, long ArrivedMs)> preview = [];
    private RowFramer? framer;
    private bool isDate;

    public int Width => map.Names.Length;

    public bool HasBegun => framer is not null || preview.Count > 1;

    /// <exception cref="InputException">The row is skipped.</exception>
    public void Add(string[] cells, long number, long nowMs)
    {
        if (cells.Length < Width || cells.Skip(Width).Any(cell => cell.Length > 0))
        {
            throw new InputException($"{cells.Length} cells, where the columns are {string.Join(',', map.Names)}.");
        }

        InputException Bad(int column, string what) => new($"line {number}, column {column + 1}: '{cells[column]}' is not {what}.");
        var values = Array.ConvertAll(
            columns, column => Cells.TryNumber(cells[column], out var value) ? value : throw Bad(column, "a number"));
        var time = 0.0;
        if (map.Time is { } at && !(Cells.TryNumber(cells[at], out time) && Math.Abs(time) < 1e20))
        {
            isDate = Cells.TryTime(cells[at], dayFirst: true, out time) ? true : throw Bad(at, "a time");
        }

        if (framer is not null)
        {
            framer.Add(time, values, nowMs);
            return;
        }

        preview.Add((time, values, nowMs));
        if (preview.Count == PreviewRows || nowMs - preview[0].ArrivedMs >= PreviewMs)
        {
            Begin();
        }
    }

    public void Flush()
    {
        if (preview.Count > (map.Time is null ? 0 : 1))
        {
            Begin();
        }

        framer?.Flush();
    }

    private void Begin()
    {
        try
        {
            var times = map.Time is null ? null : preview.ConvertAll(row => row.Time);
            var timing = Timing.Detect(input.Name, times, isDate, map.Time is { } time ? map.Names[time] : "", "", input.Csv);
            var slowest = map.Nodes.Length > 0 ? FrameRules.MinRateHz : 1;
            timing = timing.RateHz >= slowest * 0.98 && timing.RateHz <= 10_000
                ? timing with { RateHz = Math.Max(slowest, timing.RateHz) }
                : throw new InputException(
                    Invariant($"the rate is {timing.RateHz:0.###} Hz; it must be from {slowest} to 10000. Check the time unit."));
            var seconds = Enumerable.Range(0, map.Nodes.Length).SelectMany(node => preview
                .Select(
                    row => new Vector3((float)row.Values[3 * node], (float)row.Values[(3 * node) + 1], (float)row.Values[(3 * node) + 2]))
                .Where(sample => sample.LengthSquared() is > 0 and < float.PositiveInfinity)
                .Chunk((int)Math.Ceiling(timing.RateHz)));
            var unit = AccelerationUnit.Detect(
                input.Name, seconds, map.Nodes is [var first, ..] ? map.Names[first.Acceleration[0]] : "", input.Unit);
            framer = new RowFramer(input, map, unit, timing, dating, harvest);
            framer.Start(preview);
            harvest.Notes.Add(Invariant(
                $"{string.Join(", ", map.Nodes.Select(node => node.Name))}; {timing.RateHz:0.##} Hz, {unit.Name}, {timing.Description}"));
        }
        catch (InputException failure)
        {
            harvest.Faults.Add($"{preview.Count} rows: {failure.Message.Replace(input.Name + ": ", "", StringComparison.Ordinal)}");
        }

        preview.Clear();
    }
}
