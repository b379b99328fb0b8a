using System.Runtime.InteropServices;
using BsnCloud.Domain.Time;

namespace BsnCloud.Recognition.Hmm;

/// <summary>The time that an observation stands for, and a byte of the decoder's own.</summary>
internal readonly record struct Step(MeasuredRange Time, byte Note);

/// <summary>
/// Gives each step's posterior: online after a fixed lag, or offline by forward-backward once the sequence has ended.
/// After each <see cref="Push"/> or <see cref="Finish"/>, call <see cref="TryTake"/> until it returns false.
/// </summary>
internal sealed class SpanSmoother(MarkovChain chain, int lag, bool offline)
{
    private readonly FixedLagDecoder online = new(chain, lag);
    private readonly Queue<Step> steps = new(lag + 1);
    private readonly List<double> offlineLikelihoods = [];

    /// <summary>A row for each step that has been decided. The first few may have been taken.</summary>
    private double[] posteriors = new double[chain.States];
    private int decided;
    private int taken;

    public void Push(ReadOnlySpan<double> likelihood, Step step)
    {
        steps.Enqueue(step);
        if (offline)
        {
            offlineLikelihoods.AddRange(likelihood);
            return;
        }

        var hasDecided = online.Push(likelihood, PosteriorAt(0));
        decided = hasDecided ? 1 : 0;
        taken = 0;
    }

    /// <summary>Decides every step that waits. The next one starts a new sequence.</summary>
    public void Finish()
    {
        decided = steps.Count;
        taken = 0;
        if (posteriors.Length < decided * chain.States)
        {
            posteriors = new double[decided * chain.States];
        }

        if (offline)
        {
            ForwardBackward.Smooth(chain, CollectionsMarshal.AsSpan(offlineLikelihoods), posteriors);
            offlineLikelihoods.Clear();
            return;
        }

        for (var row = 0; row < decided; row++)
        {
            online.Drain(PosteriorAt(row));
        }

        online.Reset();
    }

    public bool TryTake(out Step step, Span<double> posterior)
    {
        if (taken == decided)
        {
            step = default;
            return false;
        }

        step = steps.Dequeue();
        PosteriorAt(taken).CopyTo(posterior);
        taken++;
        return true;
    }

    public void Save(BinaryWriter writer)
    {
        if (offline)
        {
            throw new InvalidOperationException("Offline decoding has no checkpoints.");
        }

        online.Save(writer);
        foreach (var step in steps)
        {
            writer.WriteRange(step.Time);
            writer.Write(step.Note);
        }
    }

    public void Restore(BinaryReader reader)
    {
        online.Restore(reader);
        while (steps.Count < online.Pending)
        {
            steps.Enqueue(new Step(reader.ReadRange(), reader.ReadByte()));
        }
    }

    private Span<double> PosteriorAt(int row) => posteriors.AsSpan(row * chain.States, chain.States);
}
