using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition.Falls;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Wearing;

/// <summary>Follows one node from a <see cref="Drop"/> until it is worn again.</summary>
internal sealed class NodeDrop : INodeState
{
    public const string FaultKind = "dropped";

    /// <summary>More movement than picking it up and putting it on a table takes.</summary>
    private const float WornAfterMovingTicks = 20;
    private const float LostPerStillTick = 0.1f;

    /// <summary>Null while the node is not dropped.</summary>
    private LifeWatch? life;
    private float movingTicks;

    /// <summary>The fall that the impact would have been, kept while nothing has moved the node.</summary>
    private Fall? excused;

    public void Begin(NodeTrack node, BodySignal signal, Fall? fall)
    {
        life = LifeWatch.From(node.Acceleration.TickMean);
        movingTicks = 0;
        excused = fall;
        Restate(node, signal.End);
    }

    /// <summary>Sets the fault of a node that is dropped, as it applies to the node's present placement.</summary>
    public void Restate(NodeTrack node, MeasuredTime now)
    {
        if (life is null)
        {
            return;
        }

        var since = node.Faults.Find(FaultKind)?.Since ?? now;
        var cause = $"The sensor '{node.Id}' seems to have been dropped, and lies still. Check the person, and put it back on.";
        node.Faults.Set(new NodeFault(FaultKind, since, HidesFalls: node.IsTrunk, cause));
    }

    /// <returns>The fall after all, if the node breathes where it landed.</returns>
    public Fall? Follow(NodeTrack node, BodySignal signal)
    {
        if (life is null || !node.Acceleration.IsPresent)
        {
            return null;
        }

        var sign = life.Note(node.Acceleration.TickMean);
        if (sign == LifeSign.Breath)
        {
            var fall = excused;
            End(node);
            return fall is null ? null : fall with { DecidedAt = signal.ReadUntil, Doubt = DoubtOf(node) };
        }

        if (sign == LifeSign.Movement)
        {
            NoteMovement(node, life);
        }
        else
        {
            movingTicks = Math.Max(0, movingTicks - LostPerStillTick);
        }

        return null;
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(life is not null);
        if (life is not null)
        {
            life.Save(writer);
            writer.Write(movingTicks);
            writer.WriteFall(excused);
        }
    }

    public void Restore(BinaryReader reader)
    {
        var isDropped = reader.ReadBoolean();
        if (isDropped)
        {
            life = new LifeWatch();
            life.Restore(reader);
            movingTicks = reader.ReadSingle();
            excused = reader.ReadFall();
        }
    }

    private static string DoubtOf(NodeTrack node) =>
        $"The sensor '{node.Id}' seemed to have been dropped, but shows breathing, so this may be a fall. Go and check the person.";

    private void End(NodeTrack node)
    {
        life = null;
        excused = null;
        node.Faults.Clear(FaultKind);
    }

    private void NoteMovement(NodeTrack node, LifeWatch watch)
    {
        // What was read before a nudge must not pass for a slow breath after it.
        watch.Forget(node.Acceleration.TickMean);
        excused = null;
        movingTicks++;
        if (movingTicks >= WornAfterMovingTicks)
        {
            End(node);
        }
    }
}
