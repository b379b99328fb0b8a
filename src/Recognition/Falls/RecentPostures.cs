using BsnCloud.Domain;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;

namespace BsnCloud.Recognition.Falls;

/// <summary>The last few changes of posture.</summary>
internal sealed class RecentPostures
{
    private const int ChangesKept = 6;

    private readonly List<Change> changes = new(ChangesKept);

    public void Note(LabelledSpan span)
    {
        if (changes.Count > 0 && changes[^1].Label == span.Label)
        {
            return;
        }

        if (changes.Count == ChangesKept)
        {
            changes.RemoveAt(0);
        }

        changes.Add(new Change(span.Start, span.Label));
    }

    /// <summary>The posture at a moment, or the oldest that is kept if the moment is older. Null if it is not known.</summary>
    public string? At(MeasuredTime moment)
    {
        if (changes.Count == 0)
        {
            return null;
        }

        var index = changes.FindLastIndex(change => change.Start <= moment);
        var label = changes[Math.Max(index, 0)].Label;
        return label == Posture.Unknown ? null : label;
    }

    public void Save(BinaryWriter writer) => writer.WriteList(changes, static (to, change) =>
    {
        to.WriteTime(change.Start);
        to.Write(change.Label);
    });

    public void Restore(BinaryReader reader) =>
        changes.AddRange(reader.ReadList(static from => new Change(from.ReadTime(), from.ReadString())));

    private readonly record struct Change(MeasuredTime Start, string Label);
}
