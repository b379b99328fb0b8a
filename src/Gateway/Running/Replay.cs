using BsnCloud.Domain;
using BsnCloud.Domain.Frames;
using BsnCloud.Recordings;

namespace BsnCloud.Gateway.Running;

public static class Replay
{
    /// <summary>
    /// Sends a recording as if it were measured now, or, when faster, as if its end were the moment that the replay ends.
    /// </summary>
    /// <exception cref="InputException">The file cannot be read, the key is refused, or frames were rejected.</exception>
    public static async Task ReplayAsync(
        this GatewayRun run, Recording recording, string subject, double speed, CancellationToken cancellation)
    {
        if (!(speed > 0))
        {
            throw new InputException("--speed must be above 0.");
        }

        var (frames, lengthMs) = speed > 1 ? ReadAhead(recording.Frames(subject), subject, cancellation) : (recording.Frames(subject), 0);
        var beganMs = run.Clock.NowMs;
        var startMs = beganMs - (long)Math.Ceiling(lengthMs * (1 - (1 / speed)));
        foreach (var frame in frames)
        {
            await run.Clock.UntilAsync(beganMs + (long)Math.Min(Math.Ceiling(frame.EndMs / speed), int.MaxValue), cancellation);
            await (run.Agent?.RoomAsync(cancellation) ?? Task.CompletedTask);
            cancellation.ThrowIfCancellationRequested();

            // Nobody should wait out a long recording to learn that the subject is misspelt.
            if (run.Agent?.Tally is { Acknowledged: 0, Rejected: >= 3 } && run.Agent.Health.SpoolFrames == 0)
            {
                break;
            }

            run.Deliver(frame with { StartMs = startMs + frame.StartMs }, onOwnClock: true);
        }

        await run.CompleteAsync(cancellation);
    }

    /// <summary>A faster replay has to know its length first. The frames wait packed, because a recording may hold a week.</summary>
    private static (IEnumerable<Frame> Frames, long LengthMs) ReadAhead(
        IEnumerable<Frame> frames, string subject, CancellationToken cancellation)
    {
        var (packed, lengthMs) = (new List<(long StartMs, byte[] Signal)>(), 0L);
        foreach (var frame in frames)
        {
            cancellation.ThrowIfCancellationRequested();
            packed.Add((frame.StartMs, BinaryFrames.WriteSignal(frame)));
            lengthMs = frame.EndMs;
        }

        return (packed.Select(frame => BinaryFrames.ReadSignal(frame.Signal, subject, frame.StartMs)), lengthMs);
    }
}
