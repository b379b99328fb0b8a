using BsnCloud.Domain.Body;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Methods.Multimodal;

/// <summary>Averages the modalities over each slot, and hands the slot on.</summary>
internal abstract class ModalityStage(int slotMs) : IStage
{
    /// <summary>How many things <see cref="UnheardSources"/> can name.</summary>
    protected const int Sources = 4;

    private const long LinksHeardWithinMs = 10_000;

    private readonly float[] sums = new float[Modalities.Count];
    private readonly int[] counts = new int[Modalities.Count];
    private MeasuredTime slotStart;

    /// <summary>Zero until the slot has any data.</summary>
    private MeasuredTime slotEnd;
    private MeasuredTime linksSeenAt;

    private bool SlotHasData => slotEnd > MeasuredTime.Zero;

    public void OnTick(BodySignal signal, IRecognitionSink sink)
    {
        if (signal.HasData)
        {
            AddTick(signal);
        }

        if (!signal.HasData || signal.End.IsMultipleOf(slotMs))
        {
            EndSlot(sink);
        }
    }

    public virtual void Flush(IRecognitionSink sink) => EndSlot(sink);

    public virtual void Save(BinaryWriter writer)
    {
        writer.WriteValues<float>(sums);
        writer.WriteValues<int>(counts);
        writer.WriteTime(slotStart);
        writer.WriteTime(slotEnd);
        writer.WriteTime(linksSeenAt);
    }

    public virtual void Restore(BinaryReader reader)
    {
        reader.ReadValues<float>(sums);
        reader.ReadValues<int>(counts);
        slotStart = reader.ReadTime();
        slotEnd = reader.ReadTime();
        linksSeenAt = reader.ReadTime();
    }

    protected abstract void OnSlot(Modalities slot, IRecognitionSink sink);

    /// <summary>The modalities' sources that have not been heard lately.</summary>
    protected List<string> UnheardSources(BodySignal signal)
    {
        var hearsLinks = linksSeenAt > MeasuredTime.Zero && signal.ReadUntil.MsSince(linksSeenAt) < LinksHeardWithinMs;
        (bool Heard, string Name)[] sources =
        [
            (signal.Hears(Site.Thigh), "thigh"),
            (hearsLinks, "RSSI links"),
            (signal.Hears(Site.UpperArm) || signal.Hears(Site.Chest), "upper_arm or chest"),
            (signal.Hears(Site.Ankle), "ankle"),
        ];
        return [.. sources.Where(source => !source.Heard).Select(source => source.Name)];
    }

    private void AddTick(BodySignal signal)
    {
        if (!SlotHasData)
        {
            slotStart = signal.Covered.From;
        }

        slotEnd = signal.Covered.To;
        var proximity = ModalityReadings.Proximity(signal);
        if (!Modalities.IsAbsent(proximity))
        {
            linksSeenAt = signal.End;
        }

        var thigh = signal.At(Site.Thigh);
        var ankle = signal.At(Site.Ankle);
        var arm = signal.At(Site.UpperArm) ?? signal.At(Site.Chest);
        Add(Modality.Activity, ModalityReadings.Activity(thigh));
        Add(Modality.Proximity, proximity);
        Add(Modality.Arm, ModalityReadings.Orientation(arm));
        Add(Modality.Ankle, ModalityReadings.Orientation(ankle));
        if (ankle is null)
        {
            Add(Modality.Thigh, ModalityReadings.Orientation(thigh));
        }
    }

    private void Add(Modality modality, float reading)
    {
        if (!Modalities.IsAbsent(reading))
        {
            sums[(int)modality] += reading;
            counts[(int)modality]++;
        }
    }

    private void EndSlot(IRecognitionSink sink)
    {
        if (!SlotHasData)
        {
            return;
        }

        var slot = new Modalities(
            slotStart,
            slotEnd,
            Mean(Modality.Activity),
            Mean(Modality.Proximity),
            Mean(Modality.Arm),
            Mean(Modality.Ankle),
            Mean(Modality.Thigh));
        Array.Clear(sums);
        Array.Clear(counts);
        slotEnd = MeasuredTime.Zero;
        OnSlot(slot, sink);
    }

    private float Mean(Modality modality)
    {
        var count = counts[(int)modality];
        return count == 0 ? Modalities.Absent : sums[(int)modality] / count;
    }
}
