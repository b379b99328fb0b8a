using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Evaluation.Decoding;
using static System.FormattableString;

namespace BsnCloud.Cli.Decode;

/// <summary>The output of <c>bsn decode</c> for people: postures, gaps, falls and faults in one order of time.</summary>
internal static class TimelineText
{
    public static string Of(DecodedFile result)
    {
        Row[] rows =
        [
            .. result.Timeline.Postures.Select(PostureRow),
            .. result.Gaps().Select(GapRow),
            .. result.Timeline.Falls.Select(fall => FallRow(fall, result)),
            .. result.Faults.Select(FaultRow),
        ];
        string[] lines =
        [
            $"{result.File}: {result.Description}",
            .. result.Notes.Select(note => $"  Note: {note}"),
            .. rows.OrderBy(row => row.At).Select(row => row.Text),
            $"  {Totals(result)}",
            "",
        ];
        return string.Join(Environment.NewLine, lines);
    }

    /// <summary>The time since the start of the recording.</summary>
    public static string Clock(MeasuredTime time) => Clock(time - MeasuredTime.Zero);

    public static string Story(Fall fall, DecodedFile result)
    {
        var parts = new List<string>();
        if (fall.Direction is { } direction)
        {
            parts.Add(direction);
        }

        if (fall.ImpactG is { } impact)
        {
            parts.Add(Invariant($"{impact:0.0} g"));
        }

        if (fall.PostureBefore is { } before)
        {
            parts.Add($"from {before}");
        }

        parts.Add(result.GotUpAfter(fall) is { } gotUp ? $"up again at {Clock(gotUp)}" : "not seen to get up");
        return string.Join(", ", parts);
    }

    public static string Totals(DecodedFile result)
    {
        var falls = result.Timeline.Falls.Count;
        string[] parts =
        [
            .. result.Totals().Select(total => $"{total.Posture} {Clock(total.Duration)}"),
            Invariant($"{result.Steps} steps"),
            falls == 1 ? "1 fall" : Invariant($"{falls} falls"),
        ];
        return string.Join(", ", parts);
    }

    private static string Clock(TimeSpan time)
    {
        var hours = time.Ticks / TimeSpan.TicksPerHour;
        var tenths = time.Milliseconds / 100;
        return Invariant($"{hours}:{time.Minutes:00}:{time.Seconds:00}.{tenths}");
    }

    private static Row PostureRow(LabelledSpan span) =>
        new(span.Start, Invariant($"  {Clock(span.Start),10} - {Clock(span.End),10}  {span.Label,-12} {span.Confidence * 100,3:0}%"));

    private static Row GapRow(MeasuredRange gap) => new(gap.From, $"  {Clock(gap.From),10} - {Clock(gap.To),10}  (no data)");

    private static Row FallRow(Fall fall, DecodedFile result) =>
        new(fall.At, $"  {Clock(fall.At),10}               FALL: {Story(fall, result)}");

    private static Row FaultRow(FoundFault found) =>
        new(found.Fault.Since, $"  {Clock(found.Fault.Since),10}               SENSOR FAULT: {found.Fault.Cause}");

    private sealed record Row(MeasuredTime At, string Text);
}
