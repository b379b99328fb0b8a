using System.Buffers;
using System.Text;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Recognition;
using BsnCloud.Simulation.People;

namespace BsnCloud.Cli.Bench;

/// <summary>Two minutes of a simulated person, which can be looped, encoded beforehand so that the generator costs little.</summary>
internal sealed class Script
{
    public const int Seconds = 120;
    public const int ValuesAFrame = 3 * 3 * 50;

    private readonly byte[][] json;

    public Script(int seed, bool falls)
    {
        var person = new SimulatedPerson("-", seed, ["chest", "thigh", "wrist"]);
        var frames = Enumerable.Range(0, Seconds).Select(second =>
        {
            if (falls && second == 60)
            {
                person.Fall();
            }
            else if (!falls || second is < 60 or >= 75)
            {
                person.Activity =
                    second switch { < 30 or >= 105 => Posture.Sitting, < 40 or (>= 75 and < 85) => Posture.Standing, _ => Posture.Walking };
            }

            return person.Next(second * 1000L);
        }).ToList();
        Signals = [.. frames.Select(BinaryFrames.WriteSignal)];
        json = [.. frames.Select(frame => JsonFrames.Write([frame]))
            .Select(text => text[text.AsSpan().IndexOf("\"rateHz\""u8)..^"]}".Length])];
        DecidingSecond = Timeline.Of(frames).Falls is [var fall] ? (int)((fall.DecidedAtMs - 1) / 1000) : null;
    }

    public byte[][] Signals { get; }

    /// <summary>The frame with which the fall is decided.</summary>
    public int? DecidingSecond { get; }

    public static void WriteVarint(IBufferWriter<byte> payload, ulong value)
    {
        for (; value >= 0x80; value >>= 7)
        {
            payload.Write([(byte)(value | 0x80)]);
        }

        payload.Write([(byte)value]);
    }

    public void WriteJson(IBufferWriter<byte> payload, string subject, long startMs, int second)
    {
        Encoding.UTF8.GetBytes(FormattableString.Invariant($$"""{"subject":"{{subject}}","start":{{startMs}},"""), payload);
        payload.Write(json[second]);
    }

    /// <summary>A stored signal is a binary record's tail, behind a version byte.</summary>
    public void WriteBinary(IBufferWriter<byte> payload, string subject, long startMs, int second)
    {
        var (signal, startBytes) = (Signals[second].AsMemory(1), ((int)long.Log2(startMs) / 7) + 1);
        WriteVarint(payload, (ulong)(1 + subject.Length + startBytes + signal.Length));
        WriteVarint(payload, (ulong)subject.Length);
        Encoding.UTF8.GetBytes(subject, payload);
        WriteVarint(payload, (ulong)startMs);
        payload.Write(signal.Span);
    }
}
