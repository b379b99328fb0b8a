using System.Numerics;
using BsnCloud.Domain;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using BsnCloud.Recordings;
using static System.FormattableString;

namespace BsnCloud.Gateway.Inputs.Formats.Text;

/// <summary>Holds a stream's first rows until they have shown its rate and unit, and then passes all rows on.</summary>
internal sealed class LiveTable(InputSettings input, ColumnMap map, ArrivalDating dating, Harvest harvest)
{
    private const int PreviewRows = 200;
    private const double SlowestLinksHz = 1;
    private const double FastestHz = 10_000;

    /// <summary>A device that is set to the slowest rate may measure a little below it.</summary>
    private const double SlowCrystal = 0.98;

    private static readonly TimeSpan PreviewFor = TimeSpan.FromSeconds(2);

    private readonly RowReader reader = new(map);
    private readonly List<Row> preview = [];
    private RowFramer? framer;

    public int Width => map.Names.Length;

    public bool HasBegun => framer is not null || preview.Count > 1;

    /// <exception cref="InputException">The row is skipped.</exception>
    public void Add(string[] cells, long lineNumber, ReceivedTime arrivedAt)
    {
        var row = reader.Read(cells, lineNumber, arrivedAt);
        if (framer is not null)
        {
            framer.Add(row);
            return;
        }

        preview.Add(row);
        if (preview.Count == PreviewRows || arrivedAt - preview[0].ArrivedAt >= PreviewFor)
        {
            Begin();
        }
    }

    public void Flush()
    {
        // A time column shows a rate only from its second row on.
        var fewestRows = map.Time is null ? 1 : 2;
        if (preview.Count >= fewestRows)
        {
            Begin();
        }

        framer?.Flush();
    }

    private void Begin()
    {
        try
        {
            var timing = WithUsableRate(DetectTiming());
            var unit = DetectUnit(timing.RateHz);
            framer = new RowFramer(input, map, unit, timing, dating, harvest);
            framer.Start(preview);
            var nodes = string.Join(", ", map.Nodes.Select(node => node.Name));
            harvest.Notes.Add(Invariant($"{nodes}; {timing.RateHz:0.##} Hz, {unit.Name}, {timing.Description}"));
        }
        catch (InputException failure)
        {
            var cause = failure.Message.Replace(input.Name + ": ", "", StringComparison.Ordinal);
            harvest.Faults.Add($"{preview.Count} rows: {cause}");
        }

        preview.Clear();
    }

    private Timing DetectTiming()
    {
        var stamps = map.Time is null ? null : preview.ConvertAll(row => row.Stamp);
        var columnName = map.Time is { } column ? map.Names[column] : "";
        return Timing.Detect(input.Name, stamps, reader.HasSeenDate, columnName, "", input.Csv);
    }

    private Timing WithUsableRate(Timing timing)
    {
        var slowestHz = map.Nodes.Length > 0 ? FrameRules.MinRateHz : SlowestLinksHz;
        var isInRange = timing.RateHz >= slowestHz * SlowCrystal && timing.RateHz <= FastestHz;
        if (!isInRange)
        {
            throw new InputException(
                Invariant($"the rate is {timing.RateHz:0.###} Hz; it must be from {slowestHz} to {FastestHz}. Check the time unit."));
        }

        return timing with { RateHz = Math.Max(slowestHz, timing.RateHz) };
    }

    private AccelerationUnit DetectUnit(double rateHz)
    {
        var rowsPerSecond = (int)Math.Ceiling(rateHz);
        var seconds = Enumerable.Range(0, map.Nodes.Length).SelectMany(node => UsableSamplesOf(node).Chunk(rowsPerSecond));
        var columnName = map.Nodes is [var first, ..] ? map.Names[first.Acceleration[0]] : "";
        return AccelerationUnit.Detect(input.Name, seconds, columnName, input.Unit);
    }

    private IEnumerable<Vector3> UsableSamplesOf(int node)
    {
        var x = 3 * node;
        return preview
            .Select(row => new Vector3((float)row.Values[x], (float)row.Values[x + 1], (float)row.Values[x + 2]))
            .Where(sample => sample.LengthSquared() is > 0 and < float.PositiveInfinity);
    }
}
