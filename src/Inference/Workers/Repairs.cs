using BsnCloud.Domain.Frames;
using BsnCloud.Inference.Decoding;
using BsnCloud.Recognition;
using BsnCloud.Storage.Journal;

namespace BsnCloud.Inference.Workers;

/// <summary>History that was decoded apart from the live decoder, for the subject's partition to store.</summary>
internal sealed record Repair(int SubjectKey, Results Results, List<FallNews> News)
{
    public TaskCompletionSource Stored { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}

/// <summary>The slow lane: decodes stretches of the journal again, one at a time in the whole process, with pauses.</summary>
internal sealed class Repairs(FrameJournal journal) : IDisposable
{
    /// <summary>Enough signal after a range to decide its last moment.</summary>
    private const long LookAheadMs = 12_000;
    private const int FramesBetweenPauses = 200;

    private readonly SemaphoreSlim turn = new(1);

    /// <summary>A late frame also changes how the time around it reads; and the longer the range, the more context it is worth.</summary>
    /// <param name="liveMs">The live decoder's position, beyond which nothing needs repair.</param>
    public static ((long FromMs, long ToMs) Range, long WarmUpMs) Around((long FromMs, long ToMs) late, long liveMs, bool isUnworn)
    {
        const long beforeMs = 4_000;
        var contextMs = Math.Clamp(4 * (late.ToMs - late.FromMs), 60_000, 20 * 60_000);
        var toMs = Math.Max(late.ToMs, Math.Min(liveMs, late.ToMs + Math.Min(contextMs, 5 * 60_000)));
        return ((late.FromMs - beforeMs, toMs), isUnworn ? Math.Max(contextMs, 6 * 60_000) : contextMs);
    }

    public async Task<Repair> DecodeAsync(int subjectKey, RecognizerSettings settings, (long FromMs, long ToMs) range, long warmUpMs,
        CancellationToken cancellation)
    {
        await turn.WaitAsync(cancellation);
        try
        {
            using var trace = InferenceMetrics.Traces.StartActivity("repair")?.SetTag("bsn.seconds", (range.ToMs - range.FromMs) / 1000);
            var (news, pending, recognizer, count) = (new List<FallNews>(), new List<Frame>(), new Recognizer(settings), 0);
            var results = new Results(subjectKey, news) { Range = range };
            await foreach (var frame in journal.ReadAsync(subjectKey, range.FromMs - warmUpMs, range.ToMs + LookAheadMs, cancellation))
            {
                recognizer.Advance(pending, frame.StartMs, results);
                pending.Add(frame);
                await (++count % FramesBetweenPauses == 0 ? Task.Delay(10, cancellation) : Task.CompletedTask);
            }

            recognizer.Finish(pending, results);
            return new Repair(subjectKey, results, news);
        }
        finally
        {
            turn.Release();
        }
    }

    public void Dispose() => turn.Dispose();
}
