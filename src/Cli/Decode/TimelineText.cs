using BsnCloud.Domain.Alerts;
using BsnCloud.Recognition;
using static System.FormattableString;

namespace BsnCloud.Cli.Decode;

internal static class TimelineText
{
    public static string Of(DecodedFile result)
    {
        var timeline = result.Timeline;
        var postures = timeline.Postures.Select(span =>
            (span.StartMs,
                Text: Invariant($"  {Clock(span.StartMs),10} - {Clock(span.EndMs),10}  {span.Label,-12} {span.Confidence * 100,3:0}%")));
        var gaps = timeline.Postures.Zip(timeline.Postures.Skip(1)).Where(pair => pair.First.EndMs < pair.Second.StartMs)
            .Select(pair =>
                (StartMs: pair.First.EndMs, Text: $"  {Clock(pair.First.EndMs),10} - {Clock(pair.Second.StartMs),10}  (no data)"));
        var falls = timeline.Falls.Select(fall =>
            (StartMs: fall.AtMs, Text: $"  {Clock(fall.AtMs),10}               FALL: {Story(fall, timeline)}"));
        string[] lines =
        [
            $"{result.File}: {result.Description}",
            .. result.Notes.Select(note => $"  Note: {note}"),
            .. postures.Concat(gaps).Concat(falls).OrderBy(line => line.StartMs).Select(line => line.Text),
            $"  {Totals(timeline)}",
            "",
        ];
        return string.Join(Environment.NewLine, lines);
    }

    public static string Clock(long ms) => Invariant($"{ms / 3_600_000}:{ms / 60_000 % 60:00}:{ms % 60_000 / 100 / 10.0:00.0}");

    public static string Story(Fall fall, Timeline timeline) => string.Join(", ", new[]
    {
        fall.Direction,
        fall.ImpactG is { } impact ? Invariant($"{impact:0.0} g") : null,
        fall.PostureBefore is { } before ? $"from {before}" : null,
        timeline.GotUp.TryGetValue(fall.AtMs, out var upMs) ? $"up again at {Clock(upMs)}" : "not seen to get up",
    }.OfType<string>());

    public static string Totals(Timeline timeline) =>
        string.Join(", ", timeline.Postures.GroupBy(span => span.Label, span => span.DurationMs)
        .OrderByDescending(posture => posture.Sum())
        .Select(posture => $"{posture.Key} {Clock(posture.Sum())}")
        .Append(Invariant($"{timeline.Steps.Values.Sum()} steps"))
        .Append(timeline.Falls.Count == 1 ? "1 fall" : Invariant($"{timeline.Falls.Count} falls")));
}
