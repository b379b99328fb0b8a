using System.Buffers;
using System.Text;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition;
using BsnCloud.Simulation.People;

namespace BsnCloud.Simulation.Load;

/// <summary>Two minutes of a simulated person, which can be looped, encoded beforehand so that the generator costs little.</summary>
internal sealed class Script
{
    public const int Seconds = 120;
    public const int Axes = 3;

    private const int RateHz = 50;
    private const int FallSecond = 60;
    private const int GetUpSecond = 75;

    private static readonly string[] Nodes = ["chest", "thigh", "wrist"];

    /// <summary>Each frame's JSON object, from behind its subject and start.</summary>
    private readonly byte[][] jsonTails;

    public Script(int seed, bool falls)
    {
        var frames = Act(new SimulatedPerson("-", seed, Nodes, RateHz), falls);
        Signals = [.. frames.Select(BinaryFrames.WriteSignal)];
        jsonTails = [.. frames.Select(JsonTailOf)];
        if (Timeline.Of(frames).Falls is [var fall])
        {
            // A decision at the very end of a frame belongs to that frame.
            var lastMs = fall.DecidedAt.MsSince(MeasuredTime.Zero) - 1;
            DecidingSecond = (int)(lastMs / TimeSpan.MillisecondsPerSecond);
        }
    }

    public static TimeSpan FrameLength { get; } = TimeSpan.FromSeconds(1);

    public static int ValuesAFrame => Nodes.Length * Axes * RateHz;

    public byte[][] Signals { get; }

    /// <summary>The frame with which the fall is decided.</summary>
    public int? DecidingSecond { get; }

    public void WriteJson(IBufferWriter<byte> payload, string subject, MeasuredTime start, int second)
    {
        Encoding.UTF8.GetBytes(FormattableString.Invariant($$"""{"subject":"{{subject}}","start":{{start.UnixMs}},"""), payload);
        payload.Write(jsonTails[second]);
    }

    /// <summary>A stored signal is a binary record's tail, behind a version byte.</summary>
    public void WriteBinary(IBufferWriter<byte> payload, string subject, MeasuredTime start, int second)
    {
        var tail = Signals[second].AsSpan(1);
        var recordBytes = Varint.LengthOf(subject.Length) + subject.Length + Varint.LengthOf(start.UnixMs) + tail.Length;
        Varint.Write(payload, recordBytes);
        Varint.Write(payload, subject.Length);
        Encoding.UTF8.GetBytes(subject, payload);
        Varint.Write(payload, start.UnixMs);
        payload.Write(tail);
    }

    private static List<Frame> Act(SimulatedPerson person, bool falls)
    {
        var frames = new List<Frame>(Seconds);
        for (var second = 0; second < Seconds; second++)
        {
            var isDown = falls && second is >= FallSecond and < GetUpSecond;
            if (!isDown)
            {
                person.Activity = ActivityAt(second);
            }
            else if (second == FallSecond)
            {
                person.Fall();
            }

            frames.Add(person.Next(MeasuredTime.Zero + TimeSpan.FromSeconds(second)));
        }

        return frames;
    }

    private static string ActivityAt(int second) => second switch
    {
        < 30 => Posture.Sitting,
        < 40 => Posture.Standing,
        < GetUpSecond => Posture.Walking,
        < 85 => Posture.Standing,
        < 105 => Posture.Walking,
        _ => Posture.Sitting,
    };

    private static byte[] JsonTailOf(Frame frame)
    {
        var payload = JsonFrames.Write([frame]);
        var from = payload.AsSpan().IndexOf("\"rateHz\""u8);
        return payload[from..^"]}".Length];
    }
}
