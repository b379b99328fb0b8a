using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Subjects;
using BsnCloud.Inference.Clocks;
using BsnCloud.Recognition;

namespace BsnCloud.Inference.Decoding;

/// <summary>What the tile and the alert rules learn of a live decoder.</summary>
internal static class LiveStatus
{
    /// <summary>Decoding trails the newest signal by less than this.</summary>
    private static readonly TimeSpan DecidedWithin = TimeSpan.FromSeconds(6);

    public static SubjectStatus Of(Subject subject, Decisions view, NodeRoll roll, Recognizer recognizer, SubjectClock clock)
    {
        var nodes = roll.Statuses(subject, recognizer, clock);
        var current = view.Current;

        // A faulty signal goes on arriving but gives no postures, and the last one must not look live.
        if (current is { } last && roll.MeasuredAt - last.End > DecidedWithin && nodes.Any(IsFaulty))
        {
            current = new LabelledSpan(last.End, roll.MeasuredAt, Posture.Unknown, Confidence: 0);
        }

        return new SubjectStatus(
            subject.Key,
            roll.MeasuredAt,
            current?.Label,
            current?.Start ?? roll.MeasuredAt,
            current?.Confidence ?? 0,
            roll.GatewayId,
            nodes,
            current is null ? [] : recognizer.MissingNodes,
            view.Care);
    }

    private static bool IsFaulty(NodeStatus node) => node.Faults.Any(fault => fault.HidesFalls);
}
