using System.Numerics;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Methods.Multimodal;

/// <summary>One slot's readings in the units of Quwaider and Biswas; NaN for a modality that is absent.</summary>
/// <param name="Activity">C: the thigh's mean change from one 20 Hz sample to the next.</param>
/// <param name="Proximity">X: the mean over all links. Higher is further apart.</param>
/// <param name="Arm">R: 460 when vertical, 520 when level.</param>
/// <param name="Ankle">K, likewise.</param>
/// <param name="Thigh">The thigh's orientation, which stands in for K when no ankle node is worn.</param>
internal readonly record struct Modalities(long StartMs, long EndMs, float Activity, float Proximity, float Arm, float Ankle, float Thigh)
{
    public const int Count = 5;

    public float this[int modality] => modality switch
    {
        0 => Activity,
        1 => Proximity,
        2 => Arm,
        3 => Ankle,
        _ => Thigh,
    };
}

/// <summary>Averages the modalities over each slot, and hands the slot on.</summary>
internal abstract class ModalityStage(int slotMs) : IPostureDecoder
{
    /// <summary>The paper's "mg" are its converter's counts: its thresholds put one g at about 60 of them.</summary>
    private const float CountsPerG = 60;
    private const float Level = 520;

    private readonly float[] sums = new float[Modalities.Count];
    private readonly int[] counts = new int[Modalities.Count];
    private long fromMs;
    private long toMs;
    private long linksSeenMs;

    public abstract IReadOnlyList<string> Missing(BodySignal signal);

    public void OnTick(BodySignal signal, IRecognitionSink sink)
    {
        if (signal.HasData)
        {
            (fromMs, toMs) = (toMs == 0 ? signal.Covered.FromMs : fromMs, signal.Covered.ToMs);
            var (thigh, ankle) = (signal.At(Site.Thigh), signal.At(Site.Ankle));
            Add(0, thigh is null ? float.NaN : ActivityOf(thigh));
            Add(1, ProximityOf(signal));
            Add(2, OrientationOf(signal.At(Site.UpperArm) ?? signal.At(Site.Chest)));
            Add(3, OrientationOf(ankle));
            Add(4, OrientationOf(ankle is null ? thigh : null));
        }

        if (signal.EndMs % slotMs == 0 || !signal.HasData)
        {
            EndSlot(sink);
        }
    }

    public virtual void Flush(IRecognitionSink sink) => EndSlot(sink);

    public virtual void Save(BinaryWriter writer)
    {
        writer.WriteValues<float>(sums);
        writer.WriteValues<int>(counts);
        writer.WriteValues([fromMs, toMs, linksSeenMs]);
    }

    public virtual void Restore(BinaryReader reader)
    {
        reader.ReadValues<float>(sums);
        reader.ReadValues<int>(counts);
        (fromMs, toMs, linksSeenMs) = (reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt64());
    }

    protected abstract void OnSlot(Modalities slot, IRecognitionSink sink);

    /// <summary>The modalities' sources that have not been heard lately.</summary>
    protected List<string> Absent(BodySignal signal)
    {
        (bool Heard, string Name)[] sources =
        [
            (signal.Hears(Site.Thigh), "thigh"),
            (linksSeenMs > 0 && signal.ReadUntilMs - linksSeenMs < 10_000, "RSSI links"),
            (signal.Hears(Site.UpperArm) || signal.Hears(Site.Chest), "upper_arm or chest"),
            (signal.Hears(Site.Ankle), "ankle"),
        ];
        return [.. sources.Where(source => !source.Heard).Select(source => source.Name)];
    }

    private static float OrientationOf(NodeTrack? node) =>
        node is { Orientation.HasUp: true } ? Level - (CountsPerG * node.Gravity.Z) : float.NaN;

    /// <summary>Two samples at 20 Hz span five at 50 Hz.</summary>
    private static float ActivityOf(NodeTrack thigh)
    {
        const int steps = 10;
        var samples = thigh.Acceleration.Samples[^(SampleTrack.PerTick + 5)..];
        var (before, sum) = (Vector3.Zero, 0f);
        for (var i = 1; i <= steps + 1; i++)
        {
            var five = samples.Slice(i / 2 * 5, 5);
            var total = (five[2] / 2) + (i % 2 == 0 ? five[0] + five[1] : five[3] + five[4]);
            var sample = thigh.Orientation.ToBody(total.AsVector3() / 2.5f);
            sum += i == 1 ? 0 : Math.Abs(sample.X - before.X) + Math.Abs(sample.Z - before.Z);
            before = sample;
        }

        return CountsPerG * sum / (2 * steps);
    }

    /// <summary>
    /// A negative value is dBm, with -70 in the middle. Any other is a radio's own count, which grows with the signal from zero to about
    /// 30.
    /// </summary>
    private float ProximityOf(BodySignal signal)
    {
        var (sum, count) = (0f, 0);
        foreach (var frame in signal.Frames)
        {
            foreach (var link in frame.Links)
            {
                var perMs = (double)link.Rssi.Length / Math.Max(1, frame.EndMs - frame.StartMs);
                var end = Math.Min(link.Rssi.Length, Math.Ceiling((signal.EndMs - frame.StartMs) * perMs));
                for (var i = (int)Math.Max(0, (signal.StartMs - frame.StartMs) * perMs); i < end; i++)
                {
                    if (link.Rssi[i] != Sample.Missing)
                    {
                        var rssi = (float)(link.Rssi[i] / Sample.PerRssiUnit);
                        (sum, count, linksSeenMs) = (sum + (rssi < 0 ? 20 - rssi : 130 - (2 * rssi)), count + 1, signal.EndMs);
                    }
                }
            }
        }

        return sum / count;
    }

    private void Add(int modality, float value)
    {
        if (!float.IsNaN(value))
        {
            sums[modality] += value;
            counts[modality]++;
        }
    }

    private void EndSlot(IRecognitionSink sink)
    {
        if (toMs > 0)
        {
            var slot = new Modalities(fromMs, toMs, Mean(0), Mean(1), Mean(2), Mean(3), Mean(4));
            Array.Clear(sums);
            Array.Clear(counts);
            toMs = 0;
            OnSlot(slot, sink);
        }
    }

    private float Mean(int modality) => sums[modality] / counts[modality];
}
