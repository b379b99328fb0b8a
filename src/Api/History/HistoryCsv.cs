using BsnCloud.Api.Http;
using BsnCloud.Domain.Postures;
using BsnCloud.Storage.History;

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
            await csv.Add(span.Start.ToDateTimeOffset()).EndRowAsync();
        }
    }

    public static async Task WriteStepsAsync(this Csv csv, IAsyncEnumerable<MinuteSteps> minutes)
    {
        await csv.RowAsync("minute", "steps");
        await foreach (var (minute, steps) in minutes)
        {
            await csv.Add(minute.ToDateTimeOffset()).Add(steps).EndRowAsync();
        }
    }

    private static Csv Add(this Csv csv, LabelledSpan span) =>
        csv.Add(span.Start.ToDateTimeOffset()).Add(span.End.ToDateTimeOffset()).Add(span.DurationMs / 1000.0).Add(span.Label);
}
