namespace BsnCloud.Recognition.Hmm;

/// <summary>Online smoothing: gives P(state at t | observations up to t + lag). Steps allocate nothing.</summary>
/// <param name="regimes">Chains over the same states, of which each step names the one that leads into it. The first gives π.</param>
internal sealed class FixedLagDecoder(MarkovChain[] regimes, int lag)
{
    // The filter stands at the last decided step; the ring holds the likelihoods after it.
    private readonly ForwardFilter filter = new(regimes[0]);
    private readonly double[] ring = new double[(lag + 1) * regimes[0].States];
    private readonly byte[] regimeRing = new byte[lag + 1];
    private int oldest;

    public FixedLagDecoder(MarkovChain chain, int lag)
        : this([chain], lag)
    {
    }

    /// <summary>Steps taken and not yet decided.</summary>
    public int Pending { get; private set; }

    private int States => regimes[0].States;

    /// <summary>Takes P(observation | state), at any scale. Returns true when it wrote the posterior of the step <c>lag</c> ago.</summary>
    public bool Push(ReadOnlySpan<double> likelihood, Span<double> posterior, byte regime = 0)
    {
        Regime(Pending) = regime;
        likelihood.CopyTo(Slot(Pending));
        Pending++;
        if (Pending <= lag)
        {
            return false;
        }

        return Drain(posterior);
    }

    /// <summary>Decides the oldest pending step from what is known now. Returns false when none is pending.</summary>
    public bool Drain(Span<double> posterior)
    {
        if (Pending == 0)
        {
            return false;
        }

        Span<double> beta = stackalloc double[States];
        beta.Fill(1);
        for (var step = Pending - 1; step > 0; step--)
        {
            ForwardBackward.StepBack(regimes[Regime(step)], beta, Slot(step));
        }

        filter.Step(Slot(0), regimes[Regime(0)]);
        Distribution.Condition(beta, filter.Belief);
        beta.CopyTo(posterior);
        oldest = PlaceOf(1);
        Pending--;
        return true;
    }

    /// <summary>Drops what is pending and starts again from π.</summary>
    public void Reset()
    {
        filter.Reset();
        Pending = 0;
    }

    public void Save(BinaryWriter writer)
    {
        filter.Save(writer);
        writer.Write7BitEncodedInt(Pending);
        for (var step = 0; step < Pending; step++)
        {
            writer.Write(Regime(step));
            foreach (var value in Slot(step))
            {
                writer.Write(value);
            }
        }
    }

    /// <exception cref="InvalidDataException">The state was saved with a longer lag.</exception>
    public void Restore(BinaryReader reader)
    {
        filter.Restore(reader);
        var pending = reader.Read7BitEncodedInt();
        if (pending < 0 || pending > lag)
        {
            throw new InvalidDataException($"{pending} pending steps do not fit a lag of {lag}.");
        }

        Pending = pending;
        for (var step = 0; step < Pending; step++)
        {
            Regime(step) = reader.ReadByte();
            foreach (ref var value in Slot(step))
            {
                value = reader.ReadDouble();
            }
        }
    }

    /// <summary>Where in the rings a pending step is.</summary>
    private int PlaceOf(int step) => (oldest + step) % (lag + 1);

    private ref byte Regime(int step) => ref regimeRing[PlaceOf(step)];

    private Span<double> Slot(int step) => ring.AsSpan(PlaceOf(step) * States, States);
}
