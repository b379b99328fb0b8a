using System.Runtime.CompilerServices;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Postures;

/// <summary>Finds the bounces of a gait in the magnitude of acceleration: each a trough and then a peak, at about a step's pace.</summary>
internal sealed class BounceFilter
{
    // A band-pass of two poles.
    private const float CentreHz = 1.8f;
    private const float Radius = 0.88f;
    private const float Damping = Radius * Radius;
    private const float Gain = (1 - Damping) / 2;

    /// <summary>A filter that decays into denormal numbers is very slow.</summary>
    private const float Negligible = 1e-9f;

    // The threshold rises with the last second's envelope, so that the ripple on a firm step is no step of its own.
    private const float LeastBounceG = 0.02f;
    private const float EnvelopeWeight = 0.02f;
    private const float ShareOfEnvelope = 0.3f;

    private static readonly float Feedback = 2 * Radius * MathF.Cos(2 * MathF.PI * CentreHz / SampleTrack.RateHz);

    private float last;
    private float beforeLast;
    private float envelope;
    private Awaiting awaiting;

    private enum Awaiting
    {
        Trough,
        Peak,
    }

    /// <summary>Takes the next sample, and returns whether it completes a bounce.</summary>
    /// <param name="change">Its magnitude minus that of two samples before.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Take(float change)
    {
        var swing = (Gain * change) + (Feedback * last) - (Damping * beforeLast);
        beforeLast = last;
        last = Math.Abs(swing) < Negligible ? 0 : swing;
        envelope += EnvelopeWeight * (Math.Abs(swing) + Negligible - envelope);

        var threshold = LeastBounceG + (ShareOfEnvelope * envelope);
        if (awaiting == Awaiting.Peak && swing > threshold)
        {
            awaiting = Awaiting.Trough;
            return true;
        }

        if (swing < -threshold)
        {
            awaiting = Awaiting.Peak;
        }

        return false;
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(last);
        writer.Write(beforeLast);
        writer.Write(envelope);
        writer.Write(awaiting == Awaiting.Peak);
    }

    public void Restore(BinaryReader reader)
    {
        last = reader.ReadSingle();
        beforeLast = reader.ReadSingle();
        envelope = reader.ReadSingle();
        awaiting = reader.ReadBoolean() ? Awaiting.Peak : Awaiting.Trough;
    }
}
