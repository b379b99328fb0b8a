using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;

namespace BsnCloud.Api.Signals;

/// <summary>The signal of a short range, ready to plot.</summary>
internal sealed record SignalView(DateTimeOffset From, DateTimeOffset To, IReadOnlyList<TraceView> Nodes)
{
    public static SignalView Of(MeasuredRange range, IReadOnlyList<TraceView> nodes) =>
        new(range.From.ToDateTimeOffset(), range.To.ToDateTimeOffset(), nodes);

    public static async Task<SignalView> OfAsync(Subject subject, IAsyncEnumerable<Frame> frames, MeasuredRange range, int points)
    {
        var layout = new BodyLayout(subject.Mounting, subject.Nodes);
        var traces = await NodeTrace.ReadAsync(frames, range);
        return Of(range, [.. traces.Select(trace => TraceView.Of(trace, layout.PlacementOf(trace.Node), points))]);
    }
}
