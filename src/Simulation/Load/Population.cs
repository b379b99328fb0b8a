using System.Buffers;
using BsnCloud.Domain.Time;

namespace BsnCloud.Simulation.Load;

/// <summary>The frame of one subject, by number, that starts on a whole second.</summary>
internal readonly record struct FrameSlot(int Subject, MeasuredTime Start);

/// <summary>A place in a script.</summary>
internal readonly record struct Cue(Script Script, int Second)
{
    public bool DecidesFall => Script.DecidingSecond == Second;
}

/// <summary>What each simulated subject does in each second. About two of them fall every second, whatever their number.</summary>
internal sealed class Population(BenchOptions options)
{
    /// <summary>Subjects share this many different people.</summary>
    private const int People = 32;
    private const int FallsACycle = 2 * Script.Seconds;

    /// <summary>A prime, so that subjects are spread over the seconds of the script.</summary>
    private const long ShiftSeconds = 7919;

    private readonly Script[] calm = ScriptsOf(falls: false);
    private readonly Script[] falling = ScriptsOf(falls: true);
    private readonly string[] ids =
        [.. Enumerable.Range(0, options.Subjects).Select(subject => FormattableString.Invariant($"s{subject}"))];

    public IReadOnlyList<string> Ids => ids;

    /// <param name="mayFall">Whether a cycle that is at this second may hold a fall.</param>
    public Cue At(FrameSlot frame, bool mayFall)
    {
        var shifted = (frame.Start.UnixMs / TimeSpan.MillisecondsPerSecond) + (frame.Subject * ShiftSeconds);
        var (cycle, second) = Math.DivRem(shifted, Script.Seconds);
        var scripts = mayFall && FallsIn(cycle, frame.Subject) ? falling : calm;
        return new Cue(scripts[frame.Subject % People], (int)second);
    }

    /// <summary>Replaces what the payload held.</summary>
    public void Write(ArrayBufferWriter<byte> payload, IReadOnlyList<FrameSlot> frames, bool mayFall)
    {
        payload.ResetWrittenCount();
        if (options.Json)
        {
            WriteJson(payload, frames, mayFall);
        }
        else
        {
            WriteBinary(payload, frames, mayFall);
        }
    }

    private static Script[] ScriptsOf(bool falls) => [.. Enumerable.Range(0, People).Select(seed => new Script(seed, falls))];

    private bool FallsIn(long cycle, int subject)
    {
        var lot = (uint)HashCode.Combine(subject, cycle) % options.Subjects;
        return lot < FallsACycle;
    }

    private void WriteJson(ArrayBufferWriter<byte> payload, IReadOnlyList<FrameSlot> frames, bool mayFall)
    {
        payload.Write("{\"frames\":["u8);
        for (var i = 0; i < frames.Count; i++)
        {
            if (i > 0)
            {
                payload.Write(","u8);
            }

            var frame = frames[i];
            var (script, second) = At(frame, mayFall);
            script.WriteJson(payload, ids[frame.Subject], frame.Start, second);
        }

        payload.Write("]}"u8);
    }

    private void WriteBinary(ArrayBufferWriter<byte> payload, IReadOnlyList<FrameSlot> frames, bool mayFall)
    {
        payload.Write("BSN\u0001"u8);
        Varint.Write(payload, frames.Count);
        for (var i = 0; i < frames.Count; i++)
        {
            var frame = frames[i];
            var (script, second) = At(frame, mayFall);
            script.WriteBinary(payload, ids[frame.Subject], frame.Start, second);
        }
    }
}
