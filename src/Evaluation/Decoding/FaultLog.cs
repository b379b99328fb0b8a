using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition;

namespace BsnCloud.Evaluation.Decoding;

/// <param name="RaisedAt">The end of the signal that had been read when the fault was told.</param>
public sealed record FoundFault(string Node, NodeFault Fault, MeasuredTime RaisedAt);

/// <summary>Keeps each fault that a recognizer's nodes have had, once, in the order in which they were told.</summary>
internal sealed class FaultLog(Recognizer recognizer, IReadOnlyList<string> nodes)
{
    private readonly Dictionary<string, IReadOnlyList<NodeFault>> standing = [];

    public List<FoundFault> Found { get; } = [];

    public void Poll(MeasuredTime readUntil)
    {
        foreach (var node in nodes)
        {
            var faults = recognizer.FaultsOf(node);
            var before = standing.GetValueOrDefault(node, []);
            if (!ReferenceEquals(faults, before))
            {
                Found.AddRange(faults.Except(before).Select(fault => new FoundFault(node, fault, readUntil)));
                standing[node] = faults;
            }
        }
    }
}
