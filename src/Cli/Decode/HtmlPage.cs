using System.Text;
using BsnCloud.Evaluation.Decoding;
using static System.FormattableString;
using static System.Net.WebUtility;
using static BsnCloud.Cli.Decode.TimelineText;

namespace BsnCloud.Cli.Decode;

/// <summary>One self-contained page, without scripts, for all the files of a run.</summary>
internal sealed class HtmlPage(string path)
{
    private const string Style =
        "body { font: 16px/1.5 system-ui, sans-serif; color: #1c2430; max-width: 70rem; margin: 2rem auto; padding: 0 1rem }\n"
        + "h2 { overflow-wrap: anywhere; margin: 2rem 0 0 } h3 { font-size: 1rem; margin: 1rem 0 .25rem } p { margin: .4rem 0 }\n"
        + "svg { display: block; width: 100%; background: #f4f6f9; border-radius: 4px } "
        + "path, line { vector-effect: non-scaling-stroke; fill: none }\n"
        + ".quiet, .ticks { color: #56606e; font-weight: 400 } "
        + ".ticks { display: flex; justify-content: space-between; font-size: .8rem }\n"
        + ".fall { color: #b3261e; font-weight: 600 } line { stroke: #b3261e; stroke-width: 2; stroke-dasharray: 5 3 }\n"
        + ".fault { color: #8a4b00; font-weight: 600 }\n"
        + "i { display: inline-block; width: .8em; height: .8em; border-radius: 2px; margin-right: .3em } "
        + ".key { margin-right: 1em; white-space: nowrap }\n"
        + "td, th { padding: .1rem 1.5rem .1rem 0; text-align: left; font-variant-numeric: tabular-nums } details { margin-top: 1rem }";

    private const string Head = $"""
        <!doctype html>
        <html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <title>Postures and falls</title>
        <style>
        {Style}
        </style>
        <main><h1>Postures and falls</h1><p class="quiet">Decoded by BsnCloud, which is not a certified medical device.</p>

        """;

    private readonly StringBuilder page = new(Head);

    public void Add(DecodedFile result, SignalSketch sketch)
    {
        var plots = new SvgPlots(result.Timeline, sketch);
        AddSummary(result);
        AddPostures(result, plots);
        foreach (var (node, axes) in sketch.Nodes)
        {
            AddSignal(node, axes, plots);
        }

        AddTable(result);
    }

    public void Save() => File.WriteAllText(path, $"{page}</main></html>\n");

    private static string Quiet(string text) => $"<p class=\"quiet\">{HtmlEncode(text)}</p>";

    private static string Key(string colour, string name) =>
        $"<span class=\"key\"><i style=\"background:{colour}\"></i>{HtmlEncode(name)}</span>";

    private void AddSummary(DecodedFile result)
    {
        AddLine($"<h2>{HtmlEncode(result.File)}</h2>", Quiet(result.Description), $"<p>{HtmlEncode(Totals(result))}</p>");
        AddLine(result.Notes.Select(Quiet));
        AddLine(result.Timeline.Falls.Select(fall => $"<p class=\"fall\">Fall at {Clock(fall.At)}: {HtmlEncode(Story(fall, result))}</p>"));
        AddLine(result.Faults.Select(found =>
            $"<p class=\"fault\">Sensor fault at {Clock(found.Fault.Since)}: {HtmlEncode(found.Fault.Cause)}</p>"));
    }

    private void AddPostures(DecodedFile result, SvgPlots plots)
    {
        var ticks = plots.Ticks().Select(tick => $"<span>{Clock(tick)}</span>");
        var postures = result.Timeline.Postures.Select(span => span.Label).Distinct();
        var keys = postures.Select(posture => Key(SvgPlots.ColourOf(posture), posture));
        AddLine("<h3>Posture</h3>", plots.Postures());
        AddLine("<div class=\"ticks\">", string.Concat(ticks), "</div>");
        AddLine("<p>", string.Join(' ', keys), "</p>");
    }

    private void AddSignal(string node, SampleRange[][] axes, SvgPlots plots)
    {
        var rangeG = SvgPlots.RangeGOf(axes);
        var keys = SvgPlots.AxisColours.Zip(["x", "y", "z"], Key);
        AddLine(Invariant($"<h3>{HtmlEncode(node)} <span class=\"quiet\">±{rangeG} g &nbsp; {string.Join(' ', keys)}</span></h3>"));
        AddLine(plots.Acceleration(node, axes, rangeG));
    }

    private void AddTable(DecodedFile result)
    {
        AddLine("<details><summary>Every posture</summary><table><tr><th>From<th>To<th>Posture<th>Confidence");
        AddLine(result.Timeline.Postures.Select(span =>
            Invariant($"<tr><td>{Clock(span.Start)}<td>{Clock(span.End)}<td>{HtmlEncode(span.Label)}<td>{span.Confidence * 100:0}%")));
        AddLine("</table></details>");
    }

    private void AddLine(params IEnumerable<string> parts) => page.AppendJoin("", parts).Append('\n');
}
