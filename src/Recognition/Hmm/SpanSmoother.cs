using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Hmm;

/// <summary>The time that an observation stands for, and a byte of the decoder's own.</summary>
internal readonly record struct Step(long StartMs, long EndMs, byte Note = 0);

/// <summary>
/// Gives each step's posterior: online after a fixed lag, or offline by forward-backward once the sequence has ended.
/// After each <see cref="Push"/> or <see cref="Finish"/>, call <see cref="TryTake"/> until it returns false.
/// </summary>
internal sealed class SpanSmoother(MarkovChain chain, int lag, bool offline)
{
    private readonly FixedLagDecoder online = new(chain, lag);
    private readonly Queue<Step> steps = new(lag + 1);
    private readonly List<double> likelihoods = [];
    private double[] posteriors = new double[chain.States];
    private int next;
    private int ready;

    public void Push(ReadOnlySpan<double> likelihood, Step step)
    {
        steps.Enqueue(step);
        if (offline)
        {
            likelihoods.AddRange(likelihood);
        }
        else
        {
            (next, ready) = (0, online.Push(likelihood, posteriors.AsSpan(0, chain.States)) ? 1 : 0);
        }
    }

    public void Finish()
    {
        (next, ready) = (0, steps.Count);
        if (posteriors.Length < ready * chain.States)
        {
            posteriors = new double[ready * chain.States];
        }

        if (offline && ready > 0)
        {
            ForwardBackward.Smooth(chain, System.Runtime.InteropServices.CollectionsMarshal.AsSpan(likelihoods), posteriors);
            likelihoods.Clear();
        }

        for (var row = 0; !offline && row < ready; row++)
        {
            online.Drain(posteriors.AsSpan(row * chain.States, chain.States));
        }

        online.Reset();
    }

    public bool TryTake(out Step step, Span<double> posterior)
    {
        if (next == ready)
        {
            step = default;
            return false;
        }

        step = steps.Dequeue();
        posteriors.AsSpan(next++ * chain.States, chain.States).CopyTo(posterior);
        return true;
    }

    public void Save(BinaryWriter writer)
    {
        online.Save(writer);
        foreach (var step in offline ? throw new InvalidOperationException("Offline decoding has no checkpoints.") : steps)
        {
            writer.WriteValues([step.StartMs, step.EndMs]);
            writer.Write(step.Note);
        }
    }

    public void Restore(BinaryReader reader)
    {
        online.Restore(reader);
        while (steps.Count < online.Pending)
        {
            steps.Enqueue(new Step(reader.ReadInt64(), reader.ReadInt64(), reader.ReadByte()));
        }
    }
}
