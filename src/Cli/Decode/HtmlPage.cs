using System.Text;
using BsnCloud.Domain.Postures;
using static System.FormattableString;
using static System.Net.WebUtility;

namespace BsnCloud.Cli.Decode;

/// <summary>One self-contained page, without scripts, for all the files of a run.</summary>
internal sealed class HtmlPage
{
    private const double Width = 1000;
    private const double PlotHeight = 120;

    private const string Head = """
        <!doctype html>
        <html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <title>Postures and falls</title>
        <style>
        body { font: 16px/1.5 system-ui, sans-serif; color: #1c2430; max-width: 70rem; margin: 2rem auto; padding: 0 1rem }
        h2 { overflow-wrap: anywhere; margin: 2rem 0 0 } h3 { font-size: 1rem; margin: 1rem 0 .25rem } p { margin: .4rem 0 }
        svg { display: block; width: 100%; background: #f4f6f9; border-radius: 4px } path, line { vector-effect: non-scaling-stroke; fill: none }
        .quiet, .ticks { color: #56606e; font-weight: 400 } .ticks { display: flex; justify-content: space-between; font-size: .8rem }
        .fall { color: #b3261e; font-weight: 600 } line { stroke: #b3261e; stroke-width: 2; stroke-dasharray: 5 3 }
        i { display: inline-block; width: .8em; height: .8em; border-radius: 2px; margin-right: .3em } .key { margin-right: 1em; white-space: nowrap }
        td, th { padding: .1rem 1.5rem .1rem 0; text-align: left; font-variant-numeric: tabular-nums } details { margin-top: 1rem }
        </style>
        <main><h1>Postures and falls</h1><p class="quiet">Decoded by BsnCloud, which is not a certified medical device.</p>

        """;

    private static readonly string[] AxisColours = ["#0072b2", "#d98200", "#00875f"];

    private static readonly string[] PostureColours =
        ["#2a9d8f", "#e9c46a", "#d9a441", "#5b7fc7", "#3b4f8f", "#8f7ad1", "#b9a7f0", "#7d9be0", "#5cb85c", "#2f7d32", "#a3d977", "#e76f51",
            "#b8bec7", "#6c7480"];

    private readonly StringBuilder page = new(Head);

    public void Add(DecodedFile result, SignalSketch sketch)
    {
        var (timeline, endMs) = (result.Timeline, Math.Max(1, sketch.EndMs));
        string X(long ms) => Invariant($"{Width * ms / endMs:0.##}");
        string Plot(string name, double height, string content) =>
            Invariant(
                $"""<svg role="img" aria-label="{HtmlEncode(name)}" viewBox="0 0 {Width} {height}" height="{height}" preserveAspectRatio="none">{content}""")
            + string.Concat(timeline.Falls.Select(fall => Invariant($"""<line x1="{X(fall.AtMs)}" x2="{X(fall.AtMs)}" y2="{height}"/>""")))
            + "</svg>";

        Add($"<h2>{HtmlEncode(result.File)}</h2><p class=\"quiet\">{HtmlEncode(result.Description)}</p><p>{HtmlEncode(TimelineText.Totals(timeline))}</p>");
        Add(result.Notes.Select(note => $"<p class=\"quiet\">{HtmlEncode(note)}</p>"));
        Add(timeline.Falls.Select(fall =>
            $"<p class=\"fall\">Fall at {TimelineText.Clock(fall.AtMs)}: {HtmlEncode(TimelineText.Story(fall, timeline))}</p>"));
        Add("<h3>Posture</h3>",
            Plot("The postures over time, which the table below lists", 44, string.Concat(timeline.Postures.Select(span =>
            $"""<rect x="{X(span.StartMs)}" width="{X(span.DurationMs)}" height="44" fill="{ColourOf(span.Label)}"><title>{HtmlEncode(span.Label)}, from {TimelineText.Clock(span.StartMs)}</title></rect>"""))));
        Add("<div class=\"ticks\">",
            string.Concat(Enumerable.Range(0, 5).Select(tick => $"<span>{TimelineText.Clock(endMs * tick / 4)}</span>")), "</div>");
        Add("<p>", string.Join(' ', timeline.Postures.Select(span => span.Label).Distinct().Select(label => Key(ColourOf(label), label))),
            "</p>");
        foreach (var (node, columns) in sketch.Nodes)
        {
            var rangeG = Math.Max(2, Math.Ceiling(columns.Cast<(short Low, short High)>()
                .Max(cell => cell.Low > cell.High ? 0 : Math.Max(-cell.Low, (int)cell.High)) / 1000.0));
            Add(Invariant(
                $"<h3>{HtmlEncode(node)} <span class=\"quiet\">±{rangeG} g &nbsp; {string.Join(' ', AxisColours.Select((colour, axis) => Key(colour, $"{"xyz"[axis]}")))}</span></h3>"));
            Add(Plot($"Acceleration of {node}", PlotHeight, string.Concat(AxisColours.Select((colour, axis) =>
                $"""<path stroke="{colour}" opacity=".8" d="{Trace(columns, axis, rangeG, sketch, X)}"/>"""))));
        }

        Add("<details><summary>Every posture</summary><table><tr><th>From<th>To<th>Posture<th>Confidence");
        Add(timeline.Postures.Select(span =>
            Invariant(
                $"<tr><td>{TimelineText.Clock(span.StartMs)}<td>{TimelineText.Clock(span.EndMs)}<td>{HtmlEncode(span.Label)}<td>{span.Confidence * 100:0}%")));
        Add("</table></details>");
    }

    public void Save(string path) => File.WriteAllText(path, $"{page}</main></html>\n");

    private static string ColourOf(string label) =>
        Posture.All.ToList().IndexOf(label) is var index and >= 0 ? PostureColours[index] : "#c77dba";

    private static string Key(string colour, string name) =>
        $"<span class=\"key\"><i style=\"background:{colour}\"></i>{HtmlEncode(name)}</span>";

    /// <summary>The pen lifts over more than half a second without data.</summary>
    private static string Trace((short Low, short High)[,] columns, int axis, double rangeG, SignalSketch sketch, Func<long, string> x)
    {
        string Y(short milliG) => Invariant($"{PlotHeight / 2 * (1 - (milliG / 1000.0 / rangeG)):0.#}");
        var (path, last) = (new StringBuilder(), int.MinValue / 2);
        foreach (var column in Enumerable.Range(0, columns.GetLength(0)).Where(column => columns[column, axis].Low <= columns[column, axis].High))
        {
            path.Append((column - last - 1L) * sketch.ColumnMs > 500 ? 'M' : 'L').Append(x(column * sketch.ColumnMs))
                .Append(' ').Append(Y(columns[column, axis].Low)).Append('V').Append(Y(columns[column, axis].High));
            last = column;
        }

        return path.ToString();
    }

    private void Add(params IEnumerable<string> parts) => page.AppendJoin("", parts).Append('\n');
}
