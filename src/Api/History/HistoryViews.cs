using BsnCloud.Domain.Postures;

namespace BsnCloud.Api.History;

internal sealed record PostureView(DateTimeOffset Start, DateTimeOffset End, string Posture, double Confidence)
{
    public static PostureView Of(LabelledSpan span) =>
        new(span.Start.ToDateTimeOffset(), span.End.ToDateTimeOffset(), span.Label, Math.Round(span.Confidence, 3));
}

/// <param name="Kind"><c>activity</c> or <c>rest</c>.</param>
internal sealed record SegmentView(DateTimeOffset Start, DateTimeOffset End, string Kind)
{
    public static SegmentView Of(LabelledSpan span) => new(span.Start.ToDateTimeOffset(), span.End.ToDateTimeOffset(), span.Label);
}

/// <param name="ActivitySeconds">The time in activity bouts.</param>
/// <param name="Alerts">How many of each kind had their event in the bucket.</param>
internal sealed record BucketView(
    DateTimeOffset Start,
    DateTimeOffset End,
    IReadOnlyDictionary<string, double> PostureSeconds,
    double NoDataSeconds,
    double ActivitySeconds,
    int Steps,
    IReadOnlyDictionary<string, int> Alerts);
