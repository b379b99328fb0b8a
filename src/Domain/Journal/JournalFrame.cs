using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;

namespace BsnCloud.Domain.Journal;

/// <summary>A frame as the journal keeps it.</summary>
/// <param name="Part">Tells apart the frames of a subject that start together and carry different nodes.</param>
/// <param name="GatewayId">The key that sent it.</param>
public readonly record struct JournalFrame(int SubjectKey, MeasuredTime Start, MeasuredTime End, int Part, Guid GatewayId, byte[] Signal)
{
    [Obsolete("Use Start.", DiagnosticId = "BSNOLD")] public long StartMs { get => Start.UnixMs; init => Start = value; }
    [Obsolete("Use End.", DiagnosticId = "BSNOLD")] public long EndMs { get => End.UnixMs; init => End = value; }

    /// <summary>Longer frames are cut, so that a read of some range knows how far back to look.</summary>
    public const int MaxDurationMs = 10_000;

    public static IEnumerable<JournalFrame> Cut(int subjectKey, Guid gatewayId, Frame frame)
    {
        var count = frame.SampleCount;
        var step = Math.Max(1, (int)(frame.RateHz * MaxDurationMs / 1000));
        for (var from = 0; from == 0 || from < count; from += step)
        {
            var piece = count <= step ? frame : frame.Slice(from, Math.Min(count, from + step));
            yield return new JournalFrame(subjectKey, piece.StartMs, piece.EndMs, 0, gatewayId, BinaryFrames.WriteSignal(piece));
        }
    }

    public Frame Decode() => BinaryFrames.ReadSignal(Signal, "", StartMs);
}
