using BsnCloud.Domain;
using BsnCloud.Domain.Subjects;

namespace BsnCloud.Recognition.Signals;

/// <summary>What the checks have found wrong with one node: at most one fault of each kind.</summary>
internal sealed class NodeFaults
{
    /// <summary>Never changed in place, so a caller may keep it.</summary>
    public IReadOnlyList<NodeFault> All { get; private set; } = [];

    public NodeFault? Find(string kind)
    {
        for (var i = 0; i < All.Count; i++)
        {
            if (All[i].Kind == kind)
            {
                return All[i];
            }
        }

        return null;
    }

    public void Set(NodeFault fault)
    {
        Clear(fault.Kind);
        All = [.. All, fault];
    }

    public void Clear(string kind)
    {
        if (Find(kind) is { } ended)
        {
            All = [.. All.Except([ended])];
        }
    }

    public void Save(BinaryWriter writer) => writer.WriteList(All, NodeFault.Write);

    public void Restore(BinaryReader reader) => All = reader.ReadList(NodeFault.Read);
}
