using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;

namespace BsnCloud.Domain.Journal;

/// <summary>A frame as the journal keeps it.</summary>
/// <param name="Part">Tells apart the frames of a subject that start together and carry different nodes.</param>
/// <param name="GatewayId">The key that sent it.</param>
public readonly record struct JournalFrame(int SubjectKey, MeasuredTime Start, MeasuredTime End, int Part, Guid GatewayId, byte[] Signal)
{
    /// <summary>Longer frames are cut, so that a read of some range knows how far back to look.</summary>
    public const int MaxDurationMs = 10_000;

    /// <summary>
    /// The part of signal that conflicts with what is stored. Only its arrival holds it, so that a clock that stepped back by whole
    /// frames loses no fall.
    /// </summary>
    public const int RefusedPart = -1;

    public bool IsRefused => Part == RefusedPart;

    public static IEnumerable<JournalFrame> Cut(int subjectKey, Guid gatewayId, Frame frame)
    {
        var count = frame.SampleCount;
        var step = Math.Max(1, (int)(frame.RateHz * MaxDurationMs / 1000));
        if (count <= step)
        {
            yield return Of(subjectKey, gatewayId, frame);
            yield break;
        }

        for (var from = 0; from < count; from += step)
        {
            yield return Of(subjectKey, gatewayId, frame.Slice(from, Math.Min(count, from + step)));
        }
    }

    public Frame Decode() => BinaryFrames.ReadSignal(Signal, "", Start);

    private static JournalFrame Of(int subjectKey, Guid gatewayId, Frame frame) =>
        new(subjectKey, frame.Start, frame.End, 0, gatewayId, BinaryFrames.WriteSignal(frame));
}
