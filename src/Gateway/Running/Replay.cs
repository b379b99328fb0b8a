using BsnCloud.Domain;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using BsnCloud.Gateway.Agent;
using BsnCloud.Recordings;

namespace BsnCloud.Gateway.Running;

/// <summary>A run whose frames come from a recording, whose own time starts at zero.</summary>
public static class Replay
{
    private const int RejectionsToGiveUp = 3;

    /// <summary>
    /// Sends a recording as if it were measured now, or, when faster, as if its end were the moment that the replay ends.
    /// </summary>
    /// <exception cref="InputException">The file cannot be read, the key is refused, or frames were rejected.</exception>
    public static async Task ReplayAsync(
        this GatewayRun run, Recording recording, string subject, double speed, CancellationToken cancellation)
    {
        if (speed is not > 0)
        {
            throw new InputException("--speed must be above 0.");
        }

        var frames = recording.Frames(subject);
        var lengthMs = 0L;
        if (speed > 1)
        {
            (frames, lengthMs) = ReadAhead(frames, subject, cancellation);
        }

        var began = run.Clock.Now.AsMeasured();
        var timeSavedMs = (long)Math.Ceiling(lengthMs * (1 - (1 / speed)));
        var recordingStart = began.PlusMs(-timeSavedMs);
        foreach (var frame in frames)
        {
            var dueAfterMs = (long)Math.Min(Math.Ceiling(MsIntoRecording(frame.End) / speed), int.MaxValue);
            await WaitForTurnAsync(run, began.PlusMs(dueAfterMs), cancellation);

            // Nobody should wait out a long recording to learn that the subject is misspelt.
            if (run.Agent is not null && HasOnlyRejections(run.Agent))
            {
                break;
            }

            run.Deliver(frame with { Start = recordingStart.PlusMs(MsIntoRecording(frame.Start)) }, onOwnClock: true);
        }

        await run.CompleteAsync(cancellation);
    }

    private static long MsIntoRecording(MeasuredTime time) => time.MsSince(MeasuredTime.Zero);

    private static async Task WaitForTurnAsync(GatewayRun run, MeasuredTime dueAt, CancellationToken cancellation)
    {
        await run.Clock.UntilAsync(dueAt, cancellation);
        if (run.Agent is not null)
        {
            await run.Agent.RoomAsync(cancellation);
        }

        cancellation.ThrowIfCancellationRequested();
    }

    private static bool HasOnlyRejections(GatewayAgent agent) =>
        agent.Tally is { Acknowledged: 0, Rejected: >= RejectionsToGiveUp } && agent.Health.SpoolFrames == 0;

    /// <summary>A faster replay has to know its length first. The frames wait packed, because a recording may hold a week.</summary>
    private static WholeRecording ReadAhead(IEnumerable<Frame> frames, string subject, CancellationToken cancellation)
    {
        var packed = new List<PackedFrame>();
        var lengthMs = 0L;
        foreach (var frame in frames)
        {
            cancellation.ThrowIfCancellationRequested();
            packed.Add(new PackedFrame(frame.Start, BinaryFrames.WriteSignal(frame)));
            lengthMs = MsIntoRecording(frame.End);
        }

        var unpacked = packed.Select(frame => BinaryFrames.ReadSignal(frame.Signal, subject, frame.Start));
        return new WholeRecording(unpacked, lengthMs);
    }

    private readonly record struct PackedFrame(MeasuredTime Start, byte[] Signal);

    private sealed record WholeRecording(IEnumerable<Frame> Frames, long LengthMs);
}
