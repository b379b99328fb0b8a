using System.Numerics;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Methods.Wavelets;

/// <summary>Slides a cycle along the thigh's forward and vertical axes, at 25 Hz, a quarter of its length at a time.</summary>
internal abstract class CycleStage : IStage
{
    public const int CycleMs = WaveletBands.CycleSamples * SampleMs;

    private const int SampleMs = 2 * SampleTrack.SampleMs;
    private const int Hop = WaveletBands.CycleSamples / 4;

    /// <summary>A cycle names the quarter in its middle, and this much of it follows that.</summary>
    private const int AfterMiddleMs = (WaveletBands.CycleSamples - Hop) / 2 * SampleMs;

    private readonly Vector2[] cycle = new Vector2[WaveletBands.CycleSamples];

    /// <summary>Zero while no thigh signal is running.</summary>
    private int count;
    private MeasuredTime signalEnd;
    private MeasuredTime decidedUntil;

    public void OnTick(BodySignal signal, IRecognitionSink sink)
    {
        if (signal.At(Site.Thigh) is not { Orientation.HasUp: true } thigh)
        {
            Flush(sink);
            OnBlind(signal, sink);
            return;
        }

        if (count == 0)
        {
            decidedUntil = signal.Covered.From;
        }

        // Samples are averaged in pairs. A tick has an odd number, so every other tick's first pair begins in the tick before.
        var samples = thigh.Acceleration.Window(1 + SampleTrack.PerTick);
        var endOfFirstPair = signal.Start.IsMultipleOf(SampleMs) ? 2 : 1;
        for (var i = endOfFirstPair; i < samples.Length; i += 2)
        {
            var sample = thigh.Orientation.ToBody((samples[i - 1] + samples[i]).AsVector3() / 2);
            Append(new Vector2(sample.X, sample.Z), signal.Start.PlusMs(i * SampleTrack.SampleMs), sink);
        }

        signalEnd = signal.Covered.To;
    }

    public void Flush(IRecognitionSink sink)
    {
        if (count == 0)
        {
            return;
        }

        // A cycle that is cut short is filled up by repeating it.
        for (var i = count; i < cycle.Length; i++)
        {
            cycle[i] = cycle[i - count];
        }

        Decide(signalEnd, cycleEnd: null, sink);
        count = 0;
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write((long)count);
        writer.WriteTime(signalEnd);
        writer.WriteTime(decidedUntil);
        writer.WriteValues<Vector2>(cycle.AsSpan(0, count));
    }

    public void Restore(BinaryReader reader)
    {
        count = (int)reader.ReadInt64();
        signalEnd = reader.ReadTime();
        decidedUntil = reader.ReadTime();
        reader.ReadValues(cycle.AsSpan(0, count));
    }

    /// <param name="named">The time that the cycle speaks for.</param>
    /// <param name="cycleEnd">Null for a cycle that the end of the signal cut short.</param>
    protected abstract void OnCycle(float[] features, MeasuredRange named, MeasuredTime? cycleEnd, IRecognitionSink sink);

    /// <summary>A tick without a thigh whose up is known.</summary>
    protected virtual void OnBlind(BodySignal signal, IRecognitionSink sink)
    {
    }

    private void Append(Vector2 sample, MeasuredTime sampleEnd, IRecognitionSink sink)
    {
        cycle[count] = sample;
        count++;
        if (count == cycle.Length)
        {
            Decide(sampleEnd.PlusMs(-AfterMiddleMs), sampleEnd, sink);
            cycle.AsSpan(Hop).CopyTo(cycle);
            count -= Hop;
        }
    }

    private void Decide(MeasuredTime until, MeasuredTime? cycleEnd, IRecognitionSink sink)
    {
        if (until <= decidedUntil)
        {
            return;
        }

        var features = new float[WaveletBands.Features];
        WaveletBands.Describe(cycle, features);
        OnCycle(features, new MeasuredRange(decidedUntil, until), cycleEnd, sink);
        decidedUntil = until;
    }
}
