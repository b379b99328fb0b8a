using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition.Methods.Layered;
using BsnCloud.Recognition.Methods.Multimodal;
using BsnCloud.Recognition.Methods.Wavelets;
using BsnCloud.Recognition.Signals;
using BsnCloud.Recognition.Wearing;

namespace BsnCloud.Recognition.Methods.Personal;

/// <summary>A whole cycle that lies within one label.</summary>
internal sealed record LabelledCycle(MeasuredRange Time, WaveletExample Example);

/// <summary>What each decoder would observe in some frames, by the same code that it runs live, for training.</summary>
internal sealed class Observations(RecognizerSettings settings, IEnumerable<Frame> frames, IReadOnlyList<LabelledSpan> labels)
{
    public List<Modalities> Slots(int slotMs) => Run(new SlotRecorder(slotMs)).Slots;

    /// <summary>The slots whose label is one of <see cref="MultimodalModel.Postures"/>, each with its place there.</summary>
    public List<(Modalities Slot, int State)> KnownSlots(int slotMs)
    {
        var known = new List<(Modalities Slot, int State)>();
        foreach (var slot in Slots(slotMs))
        {
            var state = MultimodalModel.StateOf(LabelOf(new MeasuredRange(slot.Start, slot.End)));
            if (state >= 0)
            {
                known.Add((slot, state));
            }
        }

        return known;
    }

    public List<LabelledUnit> Units() => Run(new UnitRecorder()).Units.ConvertAll(Labelled);

    public List<LabelledCycle> Cycles()
    {
        var labelled = new List<LabelledCycle>();
        foreach (var cycle in Run(new CycleRecorder()).Cycles)
        {
            if (LabelOf(cycle.Time) is { } label)
            {
                labelled.Add(new LabelledCycle(cycle.Time, new WaveletExample(label, cycle.Features)));
            }
        }

        return labelled;
    }

    private LabelledUnit Labelled(Unit unit)
    {
        var activities = new string?[Unit.Slots];
        for (var slot = 0; slot < Unit.Slots; slot++)
        {
            activities[slot] = LayeredModel.ActivityOf(LabelOf(unit.TimeOf(slot)));
        }

        return new LabelledUnit(unit, activities);
    }

    /// <summary>The label that covers the whole stretch. Of two, the later in the list wins.</summary>
    private string? LabelOf(MeasuredRange time) => labels.LastOrDefault(label => label.Start <= time.From && time.To <= label.End).Label;

    private T Run<T>(T recorder)
        where T : IStage
    {
        var driver = new TickDriver(settings.Layout, new MountingFinder(settings.Models), recorder);
        driver.Run(frames, new Timeline());
        return recorder;
    }

    private sealed record Cycle(MeasuredRange Time, float[] Features);

    private sealed class SlotRecorder(int slotMs) : ModalityStage(slotMs)
    {
        public List<Modalities> Slots { get; } = [];

        protected override void OnSlot(Modalities slot, IRecognitionSink sink) => Slots.Add(slot);
    }

    private sealed class UnitRecorder : UnitStage
    {
        public List<Unit> Units { get; } = [];

        protected override void OnUnit(Unit whole, IRecognitionSink sink) => Units.Add(whole.Copy());
    }

    private sealed class CycleRecorder : CycleStage
    {
        public List<Cycle> Cycles { get; } = [];

        protected override void OnCycle(float[] features, MeasuredRange named, MeasuredTime? cycleEnd, IRecognitionSink sink)
        {
            if (cycleEnd is { } end)
            {
                Cycles.Add(new Cycle(new MeasuredRange(end.PlusMs(-CycleMs), end), features));
            }
        }
    }
}
