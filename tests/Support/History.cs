using System.Text.Json;
using BsnCloud.Domain.Frames;
using BsnCloud.Recognition;

namespace BsnCloud.Tests.Support;

public static class History
{
    public static async Task<string?> CurrentAsync(this ApiClient api, string subject) =>
        (await api.GetAsync($"subjects/{subject}")).GetProperty("current") is { ValueKind: JsonValueKind.Object } current
            ? current.Text("posture")
            : null;

    /// <summary>Waits until the stored postures match one undisturbed run over the frames for this share of the time.</summary>
    public static Task AgreesAsync(
        this ApiClient api, string subject, IReadOnlyList<Frame> frames, double share, RecognizerSettings? settings = null)
    {
        var expected = Timeline.Of(frames, settings).Postures;
        return Eventually.GetAsync(
            async () =>
            {
                var stored = await api.ListAsync($"subjects/{subject}/postures?from={frames[0].Start.UnixMs}&to={frames[^1].End.UnixMs}");
                var sameMs = stored.Sum(span => expected.Where(other => other.Label == span.Text("posture"))
                    .Sum(other =>
                        Math.Max(0, Math.Min(other.End.UnixMs, span.UnixMs("end")) - Math.Max(other.Start.UnixMs, span.UnixMs("start")))));
                Assert.All(stored.Zip(stored.Skip(1)),
                    pair => Assert.True(pair.First.UnixMs("end") <= pair.Second.UnixMs("start"), "Stored postures overlap."));
                return (double)sameMs / expected.Sum(span => span.DurationMs);
            },
            agreement => agreement >= share);
    }
}
