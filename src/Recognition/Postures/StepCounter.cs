using BsnCloud.Domain.Postures;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Postures;

/// <summary>
/// Counts the bounces of the magnitude of acceleration, on the node nearest the waist. They are steps where the posture is a gait.
/// </summary>
internal sealed class StepCounter(bool offline) : IStage
{
    private const int OnlineTicksKept = 64;
    private const float LeastBounceG = 0.02f;

    // A band-pass of two poles around 2 Hz, at 50 Hz.
    private const float Radius = 0.88f;
    private const float Gain = (1 - (Radius * Radius)) / 2;
    private static readonly float Feedback = 2 * Radius * MathF.Cos(2 * MathF.PI * 1.8f / SampleTrack.RateHz);

    private readonly Queue<long> bounces = new();
    private float last;
    private float beforeLast;
    private float envelope;
    private bool armed;

    public void OnTick(BodySignal signal, IRecognitionSink sink)
    {
        NodeTrack? best = null;
        foreach (var node in signal.Nodes)
        {
            best = node.Acceleration.IsPresent && !node.IsLifeless && node.Site is not null && !(best?.Site <= node.Site) ? node : best;
        }

        var samples = best is null ? [] : best.Acceleration.Samples[^(SampleTrack.PerTick + 2)..];
        for (var i = 2; i < samples.Length; i++)
        {
            var value = (Gain * (samples[i].W - samples[i - 2].W)) + (Feedback * last) - (Radius * Radius * beforeLast);

            // A filter that decays into denormal numbers is very slow.
            (beforeLast, last) = (last, Math.Abs(value) < 1e-9f ? 0 : value);
            envelope += 0.02f * (Math.Abs(value) + 1e-9f - envelope);
            var threshold = LeastBounceG + (0.3f * envelope);
            if (armed && value > threshold)
            {
                bounces.Enqueue(signal.StartMs + ((i - 2) * 1000 / SampleTrack.RateHz));
            }

            armed = value < -threshold || (armed && value <= threshold);
        }

        while (!offline && bounces.TryPeek(out var oldest) && oldest < signal.StartMs - (OnlineTicksKept * BodySignal.TickMs))
        {
            bounces.Dequeue();
        }
    }

    /// <summary>The steps in a span that has just been decided.</summary>
    public int Take(LabelledSpan span)
    {
        var count = 0;
        while (bounces.TryPeek(out var atMs) && atMs < span.EndMs)
        {
            count += bounces.Dequeue() >= span.StartMs ? 1 : 0;
        }

        return Posture.IsAmbulating(span.Label) ? count : 0;
    }

    public void Save(BinaryWriter writer)
    {
        writer.WriteValues([last, beforeLast, envelope]);
        writer.Write(armed);
        writer.Write7BitEncodedInt(bounces.Count);
        writer.WriteValues<long>(bounces.ToArray());
    }

    public void Restore(BinaryReader reader)
    {
        (last, beforeLast, envelope, armed) = (reader.ReadSingle(), reader.ReadSingle(), reader.ReadSingle(), reader.ReadBoolean());
        for (var left = reader.Read7BitEncodedInt(); left > 0; left--)
        {
            bounces.Enqueue(reader.ReadInt64());
        }
    }
}
