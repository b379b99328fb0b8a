using System.Numerics;
using BsnCloud.Domain;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using BsnCloud.Gateway.Inputs.Formats.Dating;
using BsnCloud.Recordings;
using static System.FormattableString;

namespace BsnCloud.Gateway.Inputs.Formats.Text;

/// <summary>Holds a stream's first rows until they have shown its rate and a first unit, and then passes all rows on.</summary>
internal sealed class LiveTable(InputSettings input, ColumnMap map, Inflow inflow, ArrivalDating dating, Harvest harvest)
{
    private const int PreviewRows = 200;
    private const double SlowestLinksHz = 1;
    private const double FastestHz = 10_000;

    /// <summary>A device that is set to the slowest rate may measure a little below it.</summary>
    private const double SlowCrystal = 0.98;

    private static readonly TimeSpan PreviewFor = TimeSpan.FromSeconds(2);

    private readonly RowReader reader = new(map);
    private readonly List<Row> preview = [];
    private Stages? stages;

    public int Width => map.Names.Length;

    public bool HasBegun => stages is not null || preview.Count > 1;

    /// <exception cref="InputException">The row is skipped.</exception>
    public void Add(string[] cells, long lineNumber, ReceivedTime arrivedAt)
    {
        var row = reader.Read(cells, lineNumber, arrivedAt);
        if (stages is not null)
        {
            stages.Units.Add(row);
            stages.PassOn();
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

        stages?.Units.Flush();
        stages?.PassOn();
        stages?.Framer.Flush();
    }

    private void Begin()
    {
        try
        {
            var timing = WithUsableRate(DetectTiming());
            var hasSignal = ShowsUnit(timing.RateHz);
            var unit = DetectUnit(timing.RateHz, hasSignal);
            var isGuess = !hasSignal && input.Unit is null && map.Nodes.Length > 0;
            var nodes = string.Join(", ", map.Nodes.Select(node => node.Name));
            var unitName = isGuess ? "unit not known yet" : unit.Name;
            harvest.Notes.Add(Invariant($"{nodes}; {timing.RateHz:0.##} Hz, {unitName}, {timing.Description}"));

            var units = new RowUnits(map, unit, isGuess, timing.RateHz, harvest);
            stages = new Stages(units, new RowFramer(input, map, timing, inflow, dating));
            preview.ForEach(units.Add);
            stages.PassOn();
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

    /// <summary>Zeros show nothing, and neither does a moment of signal after them.</summary>
    private bool ShowsUnit(double rateHz)
    {
        var enough = Math.Min(rateHz, preview.Count / 2.0);
        return Enumerable.Range(0, map.Nodes.Length).Any(node => MeasuredSamplesOf(node).Count() >= enough);
    }

    /// <param name="hasSignal">Without it, the settings and the column's name alone speak.</param>
    private AccelerationUnit DetectUnit(double rateHz, bool hasSignal)
    {
        var rowsPerSecond = (int)Math.Ceiling(rateHz);
        var seconds = Enumerable.Range(0, map.Nodes.Length).SelectMany(node => MeasuredSamplesOf(node).Chunk(rowsPerSecond));
        var columnName = map.Nodes is [var first, ..] ? map.Names[first.Acceleration[0]] : "";
        return AccelerationUnit.Detect(input.Name, hasSignal ? seconds : [], columnName, input.Unit);
    }

    private IEnumerable<Vector3> MeasuredSamplesOf(int node) => preview.Select(row => row.AccelerationOf(node)).Where(NodeUnit.IsMeasured);

    private sealed record Stages(RowUnits Units, RowFramer Framer)
    {
        public void PassOn()
        {
            Framer.Add(Units.Ready);
            Units.Ready.Clear();
        }
    }
}
