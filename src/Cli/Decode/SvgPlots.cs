using System.Text;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Evaluation.Decoding;
using BsnCloud.Recognition;
using static System.FormattableString;
using static System.Net.WebUtility;

namespace BsnCloud.Cli.Decode;

/// <summary>The plots of one file on the page. They share an axis of time, and each marks the falls.</summary>
internal sealed class SvgPlots(Timeline timeline, SignalSketch sketch)
{
    public static readonly string[] AxisColours = ["#0072b2", "#d98200", "#00875f"];

    private const double Width = 1000;
    private const double PosturesHeight = 44;
    private const double SignalHeight = 120;
    private const int TickIntervals = 4;
    private const double LeastRangeG = 2;

    /// <summary>The pen lifts over a longer time without data.</summary>
    private const long LongestBridgeMs = 500;

    private readonly long lengthMs = Math.Max(1, sketch.End.MsSince(MeasuredTime.Zero));

    public static string ColourOf(string posture) => posture switch
    {
        Posture.Standing => "#2a9d8f",
        Posture.Sitting => "#e9c46a",
        Posture.Reclining => "#d9a441",
        Posture.Supine => "#5b7fc7",
        Posture.Prone => "#3b4f8f",
        Posture.LyingLeft => "#8f7ad1",
        Posture.LyingRight => "#b9a7f0",
        Posture.Lying => "#7d9be0",
        Posture.Walking => "#5cb85c",
        Posture.StairsUp => "#2f7d32",
        Posture.StairsDown => "#a3d977",
        Posture.Running => "#e76f51",
        Posture.Unknown => "#b8bec7",
        Posture.NotWorn => "#6c7480",
        _ => "#c77dba",
    };

    /// <summary>The whole number of g, either side of zero, that holds every peak.</summary>
    public static double RangeGOf(SampleRange[][] axes)
    {
        var reach = axes.SelectMany(columns => columns).Max(column => column.Reach);
        return Math.Max(LeastRangeG, Math.Ceiling(reach / Sample.PerG));
    }

    public IEnumerable<MeasuredTime> Ticks() =>
        Enumerable.Range(0, TickIntervals + 1).Select(tick => MeasuredTime.Zero.PlusMs(lengthMs * tick / TickIntervals));

    public string Postures() => Plot("The postures over time, which the table below lists", PosturesHeight, timeline.Postures.Select(Bar));

    public string Acceleration(string node, SampleRange[][] axes, double rangeG)
    {
        var traces = axes.Zip(AxisColours, (columns, colour) => $"""<path stroke="{colour}" opacity=".8" d="{Trace(columns, rangeG)}"/>""");
        return Plot($"Acceleration of {node}", SignalHeight, traces);
    }

    private static string Y(short sample, double rangeG) => Invariant($"{SignalHeight / 2 * (1 - (sample / Sample.PerG / rangeG)):0.#}");

    private string X(MeasuredTime time) => WidthOf(time.MsSince(MeasuredTime.Zero));

    private string WidthOf(long ms) => Invariant($"{Width * ms / lengthMs:0.##}");

    private string Plot(string name, double height, IEnumerable<string> shapes)
    {
        var size = Invariant($"viewBox=\"0 0 {Width} {height}\" height=\"{height}\" preserveAspectRatio=\"none\"");
        var falls = timeline.Falls.Select(fall => Invariant($"""<line x1="{X(fall.At)}" x2="{X(fall.At)}" y2="{height}"/>"""));
        return $"""<svg role="img" aria-label="{HtmlEncode(name)}" {size}>{string.Concat(shapes)}{string.Concat(falls)}</svg>""";
    }

    private string Bar(LabelledSpan span)
    {
        var place = Invariant($"x=\"{X(span.Start)}\" width=\"{WidthOf(span.DurationMs)}\" height=\"{PosturesHeight}\"");
        var title = $"{HtmlEncode(span.Label)}, from {TimelineText.Clock(span.Start)}";
        return $"""<rect {place} fill="{ColourOf(span.Label)}"><title>{title}</title></rect>""";
    }

    /// <summary>A stroke from the lowest to the highest value of each column, joined to the next.</summary>
    private string Trace(SampleRange[] columns, double rangeG)
    {
        var path = new StringBuilder();
        var penAt = 0;
        for (var column = 0; column < columns.Length; column++)
        {
            var range = columns[column];
            if (range.IsEmpty)
            {
                continue;
            }

            var emptyMs = (column - penAt - 1) * sketch.ColumnMs;
            var liftsPen = path.Length == 0 || emptyMs > LongestBridgeMs;
            path.Append(liftsPen ? 'M' : 'L').Append(X(sketch.StartOf(column))).Append(' ').Append(Y(range.Low, rangeG));
            path.Append('V').Append(Y(range.High, rangeG));
            penAt = column;
        }

        return path.ToString();
    }
}
