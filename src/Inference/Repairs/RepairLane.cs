using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using BsnCloud.Inference.Clocks;
using BsnCloud.Inference.Decoding;
using BsnCloud.Recognition;
using BsnCloud.Storage.Journal;

namespace BsnCloud.Inference.Repairs;

/// <summary>History that was decoded apart from the live decoder, for the subject's partition to store.</summary>
internal sealed record Repair(int SubjectKey, Decisions Decisions, FallNews News)
{
    public TaskCompletionSource Stored { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}

/// <summary>The slow lane: decodes stretches of the journal again, one at a time in the whole process, with pauses.</summary>
internal sealed class RepairLane(FrameJournal journal, TimeProvider clock) : IDisposable
{
    private const int FramesBetweenPauses = 200;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(10);

    /// <summary>Enough signal after a range to decide its last moment.</summary>
    private static readonly TimeSpan LookAhead = TimeSpan.FromSeconds(12);

    private readonly SemaphoreSlim turn = new(1);

    public async Task<Repair> DecodeAsync(RepairPlan plan, CancellationToken cancellation)
    {
        await turn.WaitAsync(cancellation);
        try
        {
            using var trace = InferenceMetrics.Traces.StartActivity("repair");
            trace?.SetTag("bsn.seconds", (long)plan.Range.Duration.TotalSeconds);
            return await DecodeInTurnAsync(plan, cancellation);
        }
        finally
        {
            turn.Release();
        }
    }

    public void Dispose() => turn.Dispose();

    private async Task<Repair> DecodeInTurnAsync(RepairPlan plan, CancellationToken cancellation)
    {
        var news = new FallNews();
        var shown = new MeasuredRange(plan.Range.From + plan.ClockError, plan.Range.To + plan.ClockError);
        var decisions = new Decisions(plan.SubjectKey, news) { Range = shown, Rises = [] };
        var sink = new ShiftedSink(decisions) { Shift = plan.ClockError };
        var recognizer = new Recognizer(plan.Settings);
        var pending = new List<Frame>();
        var count = 0;
        var frames = journal.ReadAsync(plan.SubjectKey, plan.Range.From - plan.WarmUp, plan.Range.To + LookAhead, cancellation);
        if (plan.MayHoldRivals)
        {
            frames = OneStream.Of(await frames.ToListAsync(cancellation)).ToAsyncEnumerable();
        }

        await foreach (var frame in frames)
        {
            recognizer.Advance(pending, frame.Start, sink);
            pending.Add(frame);
            count++;
            if (count % FramesBetweenPauses == 0)
            {
                await Task.Delay(Pause, clock, cancellation);
            }
        }

        recognizer.Finish(pending, sink);
        return new Repair(plan.SubjectKey, decisions, news);
    }
}
