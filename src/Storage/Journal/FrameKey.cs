using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Time;

namespace BsnCloud.Storage.Journal;

/// <summary>What the parts of one frame share.</summary>
internal readonly record struct FrameKey(int SubjectKey, MeasuredTime Start)
{
    public static FrameKey Of(JournalFrame frame) => new(frame.SubjectKey, frame.Start);

    public static FrameKey Of(FrameRow row) => new(row.SubjectKey, new MeasuredTime(row.StartMs));
}
