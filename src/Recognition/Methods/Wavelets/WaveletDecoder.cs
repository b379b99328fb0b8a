using System.Numerics;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Postures;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Methods.Wavelets;

/// <summary>Slides a cycle along the thigh's forward and vertical axes, a quarter of its length at a time.</summary>
internal abstract class CycleStage : IStage
{
    public const int CycleMs = WaveletBands.CycleSamples * SampleMs;

    private const int SampleMs = 40;
    private const int Hop = WaveletBands.CycleSamples / 4;

    private readonly Vector2[] cycle = new Vector2[WaveletBands.CycleSamples];
    private int count;
    private long endMs;

    /// <summary>Zero while no thigh signal is running.</summary>
    private long decidedMs;

    public void OnTick(BodySignal signal, IRecognitionSink sink)
    {
        if (signal.At(Site.Thigh) is not { Orientation.HasUp: true } thigh)
        {
            Flush(sink);
            OnBlind(signal, sink);
            return;
        }

        decidedMs = count == 0 ? signal.Covered.FromMs : decidedMs;
        var samples = thigh.Acceleration.Samples[^(SampleTrack.PerTick + 1)..];
        for (var i = signal.StartMs % SampleMs == 0 ? 2 : 1; i < samples.Length; i += 2)
        {
            var sample = thigh.Orientation.ToBody((samples[i - 1] + samples[i]).AsVector3() / 2);
            (cycle[count++], endMs) = (new Vector2(sample.X, sample.Z), signal.StartMs + (i * SampleMs / 2));
            if (count == cycle.Length)
            {
                Decide(endMs - ((cycle.Length - Hop) / 2 * SampleMs), sink);
                cycle.AsSpan(Hop).CopyTo(cycle);
                count -= Hop;
            }
        }

        endMs = signal.Covered.ToMs;
    }

    public void Flush(IRecognitionSink sink)
    {
        if (count > 0)
        {
            Decide(endMs, sink);
            count = 0;
        }
    }

    public void Save(BinaryWriter writer)
    {
        writer.WriteValues([count, endMs, decidedMs]);
        writer.WriteValues<Vector2>(cycle.AsSpan(0, count));
    }

    public void Restore(BinaryReader reader)
    {
        (count, endMs, decidedMs) = ((int)reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt64());
        reader.ReadValues(cycle.AsSpan(0, count));
    }

    /// <param name="cycleEndMs">Null for a cycle that the end of the signal cut short.</param>
    protected abstract void OnCycle(float[] features, long fromMs, long toMs, long? cycleEndMs, IRecognitionSink sink);

    protected virtual void OnBlind(BodySignal signal, IRecognitionSink sink)
    {
    }

    private void Decide(long untilMs, IRecognitionSink sink)
    {
        for (var i = count; i < cycle.Length; i++)
        {
            cycle[i] = cycle[i - count];
        }

        var features = new float[2 * WaveletBands.Bands];
        WaveletBands.Describe(cycle, features);
        if (untilMs > decidedMs)
        {
            OnCycle(features, decidedMs, untilMs, count == cycle.Length ? endMs : null, sink);
            decidedMs = untilMs;
        }
    }
}

/// <summary>The wavelet classifier of Song and Wang. A cycle names the quarter in its middle.</summary>
internal sealed class WaveletDecoder(WaveletModel model) : CycleStage, IPostureDecoder
{
    public IReadOnlyList<string> Missing(BodySignal signal) => signal.Hears(Site.Thigh) ? [] : ["thigh"];

    protected override void OnCycle(float[] features, long fromMs, long toMs, long? cycleEndMs, IRecognitionSink sink)
    {
        var (posture, confidence) = model.Classify(features);
        sink.OnPosture(new LabelledSpan(fromMs, toMs, posture, confidence));
    }

    protected override void OnBlind(BodySignal signal, IRecognitionSink sink)
    {
        if (signal.HasData)
        {
            sink.OnPosture(new LabelledSpan(signal.Covered.FromMs, signal.Covered.ToMs, Posture.Unknown, 0));
        }
    }
}
