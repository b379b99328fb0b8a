using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;

namespace BsnCloud.Evaluation;

/// <summary>Frames from time zero, with the labels that came with them.</summary>
public sealed record LabelledFrames(IReadOnlyList<Frame> Frames, IReadOnlyList<LabelledSpan> Labels)
{
    /// <summary>The label of a change of posture, which is no posture itself.</summary>
    public const string Transition = "transition";

    public long DurationMs => Frames.Count == 0 ? 0 : Frames[^1].End.MsSince(MeasuredTime.Zero);

    /// <summary>Keeps these nodes, or with null all; and the links only with all.</summary>
    internal LabelledFrames Keeping(IReadOnlyList<string>? nodes)
    {
        if (nodes is null)
        {
            return this;
        }

        Frame Reduced(Frame frame) => frame with { Nodes = Array.FindAll(frame.Nodes, node => nodes.Contains(node.Node)), Links = [] };
        return this with { Frames = [.. Frames.Select(Reduced).Where(frame => frame.Nodes.Length > 0)] };
    }
}
