using BsnCloud.Domain.Time;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Methods.Layered;

/// <summary>Gathers each unit, and hands it on when it ends. Units lie on multiples of their length in measured time.</summary>
internal abstract class UnitStage : IStage
{
    private readonly Unit unit = new();

    /// <summary>The newest unbroken stretch of data.</summary>
    private MeasuredRange stretch;

    public void OnTick(BodySignal signal, IRecognitionSink sink)
    {
        if (signal.HasData)
        {
            var continues = stretch.To == signal.Start;
            stretch = continues ? stretch with { To = signal.Covered.To } : signal.Covered;
        }

        var slotStart = signal.Start.StartOfPeriod(Unit.SlotMs);
        while (slotStart.PlusMs(Unit.SlotMs) <= signal.End)
        {
            EndSlot(signal, slotStart, sink);
            slotStart = slotStart.PlusMs(Unit.SlotMs);
        }
    }

    public virtual void Flush(IRecognitionSink sink) => EndUnit(sink);

    public virtual void Save(BinaryWriter writer)
    {
        writer.WriteRange(stretch);
        unit.Save(writer);
    }

    public virtual void Restore(BinaryReader reader)
    {
        stretch = reader.ReadRange();
        unit.Restore(reader);
    }

    /// <summary>The unit is cleared and used again afterwards.</summary>
    protected abstract void OnUnit(Unit whole, IRecognitionSink sink);

    private void EndSlot(BodySignal signal, MeasuredTime slotStart, IRecognitionSink sink)
    {
        unit.Start = slotStart.StartOfPeriod(Unit.LengthMs);
        var slot = (int)(slotStart.MsSince(unit.Start) / Unit.SlotMs);
        var slotEnd = slotStart.PlusMs(Unit.SlotMs);
        if (slotEnd > stretch.From && slotStart < stretch.To)
        {
            unit.NoteData(slot, stretch);
        }

        foreach (var node in signal.Nodes)
        {
            Gather(signal, node, slot, slotEnd);
        }

        if (slot == Unit.Slots - 1)
        {
            EndUnit(sink);
        }
    }

    private void Gather(BodySignal signal, NodeTrack node, int slot, MeasuredTime slotEnd)
    {
        var site = node.Site is { } worn ? Array.IndexOf(Unit.Sites, worn) : -1;
        if (site < 0)
        {
            return;
        }

        var sentState = signal.CodeAt(node, slotEnd.PlusMs(-1), static sent => sent.States);
        if (sentState < BottomLayer.States)
        {
            unit.States[Unit.IndexOf(site, slot)] = sentState;
        }

        // A window that reaches back before the node's first sample would look stiller than the person is.
        var track = node.Acceleration;
        var newer = (int)(signal.End.MsSince(slotEnd) / SampleTrack.SampleMs);
        var olderTicksNeeded = (BottomLayer.WindowSamples + newer - 1) / SampleTrack.PerTick;
        var endingWindow = slot - 1;
        if (endingWindow >= Unit.FirstWindow && track.IsPresent && track.Age > olderTicksNeeded)
        {
            BottomLayer.Observe(track.Window(BottomLayer.WindowSamples, newer), node.Orientation, unit.SymbolsOf(site, endingWindow));
        }
    }

    private void EndUnit(IRecognitionSink sink)
    {
        if (unit.SlotsWithData > 0)
        {
            OnUnit(unit, sink);
        }

        unit.Clear();
    }
}
