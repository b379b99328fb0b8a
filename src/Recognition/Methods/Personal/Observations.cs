using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Recognition.Methods.Layered;
using BsnCloud.Recognition.Methods.Multimodal;
using BsnCloud.Recognition.Methods.Wavelets;
using BsnCloud.Recognition.Signals;
using BsnCloud.Recognition.Wearing;

namespace BsnCloud.Recognition.Methods.Personal;

/// <summary>What each decoder would observe in some frames, by the same code that it runs live, for training.</summary>
internal sealed class Observations(RecognizerSettings settings, IEnumerable<Frame> frames, IReadOnlyList<LabelledSpan> labels)
{
    /// <summary>The label that covers the whole stretch. Of two, the later in the list wins.</summary>
    public string? LabelOf(long fromMs, long toMs) => labels.LastOrDefault(label => label.StartMs <= fromMs && toMs <= label.EndMs).Label;

    public List<Modalities> Slots(int slotMs) => Run(new SlotRecorder(slotMs)).Slots;

    public List<(Modalities Slot, int State)> KnownSlots(int slotMs) =>
        [.. Slots(slotMs).Select(slot => (slot, State: MultimodalModel.StateOf(LabelOf(slot.StartMs, slot.EndMs))))
            .Where(known => known.State >= 0)];

    public List<LabelledUnit> Units() =>
    [
        .. Run(new UnitRecorder()).Units.Select(unit => new LabelledUnit(unit, [.. Enumerable.Range(0, Unit.Slots).Select(slot =>
            LayeredModel.ActivityOf(LabelOf(unit.StartMs + (slot * Unit.SlotMs), unit.StartMs + ((slot + 1) * Unit.SlotMs))))])),
    ];

    /// <summary>The cycles that lie wholly within a label.</summary>
    public List<(long EndMs, WaveletExample Example)> Cycles() =>
    [
        .. from cycle in Run(new CycleRecorder()).Cycles
           let label = LabelOf(cycle.EndMs - CycleStage.CycleMs, cycle.EndMs)
           where label is not null
           select (cycle.EndMs, new WaveletExample(label, cycle.Features)),
    ];

    private T Run<T>(T stage)
        where T : IStage
    {
        new TickDriver(settings.Layout, new MountingFinder(settings.Models), stage).Run(frames, new Timeline());
        return stage;
    }

    private sealed class SlotRecorder(int slotMs) : ModalityStage(slotMs)
    {
        public List<Modalities> Slots { get; } = [];

        public override IReadOnlyList<string> Missing(BodySignal signal) => Absent(signal);

        protected override void OnSlot(Modalities slot, IRecognitionSink sink) => Slots.Add(slot);
    }

    private sealed class UnitRecorder : UnitStage
    {
        public List<Unit> Units { get; } = [];

        protected override bool OnUnit(Unit whole, IRecognitionSink sink)
        {
            Units.Add(whole);
            return true;
        }
    }

    private sealed class CycleRecorder : CycleStage
    {
        public List<(long EndMs, float[] Features)> Cycles { get; } = [];

        protected override void OnCycle(float[] features, long fromMs, long toMs, long? cycleEndMs, IRecognitionSink sink)
        {
            if (cycleEndMs is { } endMs)
            {
                Cycles.Add((endMs, features));
            }
        }
    }
}
