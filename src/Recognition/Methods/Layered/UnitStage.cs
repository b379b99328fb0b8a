using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Methods.Layered;

/// <summary>Gathers each unit, and hands it on when it ends. Units lie on multiples of their length in measured time.</summary>
internal abstract class UnitStage : IStage
{
    private Unit unit = new();

    /// <summary>The newest unbroken stretch of data.</summary>
    private (long FromMs, long ToMs) covered;

    public void OnTick(BodySignal signal, IRecognitionSink sink)
    {
        covered = !signal.HasData
            ? covered
            : (covered.ToMs == signal.StartMs ? covered.FromMs : signal.Covered.FromMs, signal.Covered.ToMs);
        for (var endMs = ((signal.StartMs / Unit.SlotMs) + 1) * Unit.SlotMs; endMs <= signal.EndMs; endMs += Unit.SlotMs)
        {
            var slot = (int)((endMs - 1) % Unit.LengthMs / Unit.SlotMs);
            unit.StartMs = endMs - ((slot + 1) * Unit.SlotMs);
            if (endMs > covered.FromMs && endMs - Unit.SlotMs < covered.ToMs)
            {
                unit.Covered = (unit.DataSlots == 0 ? covered.FromMs : unit.Covered.FromMs, covered.ToMs);
                unit.DataSlots |= 1 << slot;
            }

            foreach (var node in signal.Nodes)
            {
                Gather(signal, node, slot, endMs);
            }

            if (slot == Unit.Slots - 1)
            {
                EndUnit(sink);
            }
        }
    }

    public virtual void Flush(IRecognitionSink sink) => EndUnit(sink);

    public virtual void Save(BinaryWriter writer)
    {
        writer.WriteValues([covered.FromMs, covered.ToMs]);
        unit.Save(writer);
    }

    public virtual void Restore(BinaryReader reader)
    {
        covered = (reader.ReadInt64(), reader.ReadInt64());
        unit.Restore(reader);
    }

    /// <summary>The unit is cleared afterwards, unless the stage returns true to keep it.</summary>
    protected abstract bool OnUnit(Unit whole, IRecognitionSink sink);

    private void Gather(BodySignal signal, NodeTrack node, int slot, long endMs)
    {
        var site = node.Site is { } worn ? Array.IndexOf(Unit.Sites, worn) : -1;
        if (site < 0)
        {
            return;
        }

        if (signal.CodeAt(node, endMs - 1, static sent => sent.States) is var state and < BottomLayer.States)
        {
            unit.States[(slot * Unit.Sites.Length) + site] = state;
        }

        // A window that reaches back before the node's first sample would look stiller than the person is.
        var newer = (int)((signal.EndMs - endMs) * SampleTrack.RateHz / 1000);
        if (slot >= 2 && node.Acceleration.IsPresent && node.Acceleration.Age > (BottomLayer.WindowSamples + newer - 1) / SampleTrack.PerTick)
        {
            var window = node.Acceleration.Samples[^(BottomLayer.WindowSamples + newer)..^newer];
            BottomLayer.Observe(window, node.Orientation, unit.Symbols[site].AsSpan((slot - 1) * BottomLayer.Streams));
        }
    }

    private void EndUnit(IRecognitionSink sink)
    {
        unit = unit.DataSlots != 0 && OnUnit(unit, sink) ? new Unit() : unit;
        unit.Clear();
    }
}
