using BsnCloud.Api.Http;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;

namespace BsnCloud.Api.History;

internal static class HistoryCsv
{
    public static async Task WritePosturesAsync(this Csv csv, IAsyncEnumerable<LabelledSpan> spans)
    {
        await csv.RowAsync("start", "end", "seconds", "posture", "confidence");
        await foreach (var span in spans)
        {
            await csv.Add(span).Add(Math.Round(span.Confidence, 3)).EndRowAsync();
        }
    }

    public static async Task WriteSegmentsAsync(this Csv csv, IAsyncEnumerable<LabelledSpan> spans)
    {
        await csv.RowAsync("start", "end", "seconds", "kind");
        await foreach (var span in spans)
        {
            await csv.Add(span).EndRowAsync();
        }
    }

    public static async Task WriteTurnsAsync(this Csv csv, IAsyncEnumerable<LabelledSpan> spans)
    {
        await csv.RowAsync("at");
        await foreach (var span in spans)
        {
            await csv.Add(Instant.Of(span.StartMs)).EndRowAsync();
        }
    }

    public static async Task WriteStepsAsync(this Csv csv, IAsyncEnumerable<(long MinuteMs, int Steps)> minutes)
    {
        await csv.RowAsync("minute", "steps");
        await foreach (var (minuteMs, steps) in minutes)
        {
            await csv.Add(Instant.Of(minuteMs)).Add(steps).EndRowAsync();
        }
    }

    private static Csv Add(this Csv csv, LabelledSpan span) =>
        csv.Add(Instant.Of(span.StartMs)).Add(Instant.Of(span.EndMs)).Add(span.DurationMs / 1000.0).Add(span.Label);
}
