using BsnCloud.Domain;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Postures;

namespace BsnCloud.Recognition.Falls;

/// <summary>Puts a fall among the postures: what came before it, whether it is the same fall again, and when the person got up.</summary>
internal sealed class FallStory
{
    /// <summary>A body that tumbles, or two nodes, give several impacts for one fall.</summary>
    private const long SameFallMs = 5_000;
    private const long BeforeMs = 2_500;
    private const long SettleMs = 2_000;
    private const long WalkedMs = 3_000;
    private const long StoodMs = 3_000;
    private const int ChangesKept = 6;

    private readonly List<(long StartMs, string Label)> changes = new(ChangesKept);
    private long lastFallMs = long.MinValue / 2;
    private bool isDown;
    private bool hasLain;
    private long onFeetMs;

    /// <summary>Null for the same fall again.</summary>
    public Fall? Tell(Fall fall)
    {
        if (Math.Abs(fall.AtMs - lastFallMs) < SameFallMs)
        {
            return null;
        }

        (lastFallMs, isDown, hasLain, onFeetMs) = (fall.AtMs, true, false, 0);
        var before = changes.FindLast(change => change.StartMs <= fall.AtMs - BeforeMs).Label ?? changes.FirstOrDefault().Label;
        return fall with { PostureBefore = fall.PostureBefore ?? (before == Posture.Unknown ? null : before) };
    }

    /// <param name="hasThigh">Without a thigh node, someone who landed seated can look as if they stood, so they must be seen to
    /// walk.</param>
    public void OnPosture(LabelledSpan span, bool hasThigh, IRecognitionSink sink)
    {
        if (changes.Count == 0 || changes[^1].Label != span.Label)
        {
            changes.RemoveRange(0, changes.Count == ChangesKept ? 1 : 0);
            changes.Add((span.StartMs, span.Label));
        }

        if (!isDown || span.EndMs <= lastFallMs + SettleMs)
        {
            return;
        }

        hasLain |= Posture.IsLying(span.Label);
        var walks = Posture.IsAmbulating(span.Label);
        var stands = span.Label == Posture.Standing && (hasThigh || (hasLain && span.Confidence > 0.9f));
        onFeetMs = walks || stands ? onFeetMs + span.DurationMs : 0;
        if (onFeetMs >= (walks ? WalkedMs : StoodMs))
        {
            isDown = false;
            sink.OnGotUp(lastFallMs, span.EndMs - onFeetMs);
        }
    }

    public void Save(BinaryWriter writer)
    {
        writer.WriteList(changes, static (to, change) =>
        {
            to.Write(change.StartMs);
            to.Write(change.Label);
        });
        writer.Write(lastFallMs);
        writer.Write(isDown);
        writer.Write(hasLain);
        writer.Write(onFeetMs);
    }

    public void Restore(BinaryReader reader)
    {
        changes.AddRange(reader.ReadList(static from => (from.ReadInt64(), from.ReadString())));
        (lastFallMs, isDown, hasLain, onFeetMs) = (reader.ReadInt64(), reader.ReadBoolean(), reader.ReadBoolean(), reader.ReadInt64());
    }
}
