using System.Text.RegularExpressions;
using BsnCloud.Domain;
using BsnCloud.Domain.Frames;
using static System.FormattableString;

namespace BsnCloud.Recordings.Csv;

/// <summary>How to read a CSV file, as its first rows and the user's options tell.</summary>
/// <param name="Map">Every node in it has a name.</param>
internal sealed partial record CsvLayout(TableShape Shape, ColumnMap Map, Timing Timing, AccelerationUnit Unit)
{
    /// <summary>A sensor that is set to the lowest rate may be measured a little below it.</summary>
    private const double RateAllowance = 0.98;
    private const int SecondsToShowUnit = 10;

    /// <summary>Neither the file nor the user said where the sensor was worn.</summary>
    public bool IsPlacementAssumed { get; private init; }

    public bool IsVendorFile => IsPlacementAssumed || Map.Nodes.Any(node => !NodeAndAxis().IsMatch(Map.Names[node.Acceleration[0]]));

    public string[] Nodes => Array.ConvertAll(Map.Nodes, node => node.Name);

    public static CsvLayout Detect(string path, RecordingText text, RecordingOptions options)
    {
        var shape = TableShape.Find(path, text.Head);
        if (EpochCounts().IsMatch(shape.Title) && options.Columns is null)
        {
            throw new InputException(
                $"{path}: these are activity counts per epoch, not raw acceleration. In ActiLife, export the raw data as CSV.");
        }

        var map = ColumnMap.Of(path, shape, options);
        var rows = FirstRows.Read(path, shape, map, text);
        var timing = DetectTiming(path, shape, map, rows, options);
        while (options.Unit is null && !CanShowUnit(map, rows, timing.RateHz) && text.TryExtendHead())
        {
            rows = FirstRows.Read(path, shape, map, text);
        }

        var unit = DetectUnit(path, map, rows, timing.RateHz, options);
        var namedMap = map with { Nodes = Array.ConvertAll(map.Nodes, Named) };
        return new CsvLayout(shape, namedMap, timing, unit) { IsPlacementAssumed = map.Nodes.Any(node => node.Name.Length == 0) };
    }

    public string Describe()
    {
        var sources = Map.Nodes.Length > 0 ? string.Join(", ", Nodes) : $"{Map.Links.Length} links";
        if (IsPlacementAssumed)
        {
            sources += " (assumed; say where it was worn with --placement)";
        }

        var description = Invariant($"{sources}; {Timing.RateHz:0.##} Hz, {Unit.Name}, {Timing.Description}");
        if (Map.Nodes is [var only])
        {
            description += $", x y z in columns {string.Join(' ', only.Acceleration.Select(column => column + 1))}";
        }

        return description;
    }

    private static Timing DetectTiming(string path, TableShape shape, ColumnMap map, FirstRows rows, RecordingOptions options)
    {
        var times = map.Time is null ? null : rows.Times;
        var columnName = map.Time is { } column ? map.Names[column] : "";
        var timing = Timing.Detect(path, times, rows.HasDates, columnName, shape.Title, options);
        if (map.Nodes.Length == 0)
        {
            // Links alone may come at any rate.
            return timing;
        }

        if (timing.RateHz < FrameRules.MinRateHz * RateAllowance)
        {
            throw new InputException(
                Invariant($"{path}: the rate is {timing.RateHz:0.###} Hz ({timing.Description}), ")
                + Invariant($"and at least {FrameRules.MinRateHz} Hz is needed. If that is misread, use --time-unit or --rate."));
        }

        return timing with { RateHz = Math.Max(timing.RateHz, FrameRules.MinRateHz) };
    }

    /// <summary>A sensor may start with a long run of zeros or empty cells, which fit every unit.</summary>
    private static bool CanShowUnit(ColumnMap map, FirstRows rows, double rateHz)
    {
        var measured = Enumerable.Range(0, map.Nodes.Length).Sum(node => rows.AccelerationOf(node).Count());
        return map.Nodes.Length == 0 || measured >= Math.Min(SecondsToShowUnit * rateHz, rows.Values.Count / 2.0);
    }

    private static AccelerationUnit DetectUnit(string path, ColumnMap map, FirstRows rows, double rateHz, RecordingOptions options)
    {
        var rowsASecond = (int)Math.Ceiling(rateHz);
        var seconds = Enumerable.Range(0, map.Nodes.Length).SelectMany(node => rows.AccelerationOf(node).Chunk(rowsASecond));
        var columnName = map.Nodes is [var first, ..] ? map.Names[first.Acceleration[0]] : "";
        var isRecordingFormat = NodeAndAxis().IsMatch(columnName);
        if (isRecordingFormat && options.Unit is null && AccelerationUnit.MayBeG(seconds))
        {
            return AccelerationUnit.G;
        }

        return AccelerationUnit.Detect(path, seconds, columnName, options.Unit);
    }

    private static NodeColumns Named(NodeColumns node) => node.Name.Length > 0 ? node : node with { Name = NodeColumns.UsualPlacement };

    /// <summary>ActiLife's title gives an epoch of zero for raw data.</summary>
    [GeneratedRegex(@"Epoch Period \(hh:mm:ss\)\W*(?!00:00:00)[0-9]{2}:", RegexOptions.IgnoreCase)]
    private static partial Regex EpochCounts();

    /// <summary>A column name of the recording format, such as <c>chest_x</c>.</summary>
    [GeneratedRegex("^.+_[xyz]$", RegexOptions.IgnoreCase)]
    private static partial Regex NodeAndAxis();
}
