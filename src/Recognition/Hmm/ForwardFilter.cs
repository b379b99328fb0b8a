namespace BsnCloud.Recognition.Hmm;

/// <summary>
/// The forward variable α (Quwaider and Biswas, equation 6), scaled at every step so that it is P(state now | observations so
/// far). Steps allocate nothing.
/// </summary>
internal sealed class ForwardFilter(MarkovChain chain)
{
    private readonly double[] belief = chain.Initial.ToArray();
    private bool started;

    /// <summary>π before the first step.</summary>
    public ReadOnlySpan<double> Belief => belief;

    /// <summary>Takes P(observation | state), at any scale, and returns P(observation | those before) at that scale.</summary>
    /// <param name="transitions">The transitions into this step, if not the filter's own.</param>
    public double Step(ReadOnlySpan<double> likelihood, MarkovChain? transitions = null)
    {
        if (started)
        {
            Span<double> predicted = stackalloc double[belief.Length];
            (transitions ?? chain).Predict(belief, predicted);
            predicted.CopyTo(belief);
        }

        started = true;
        return Distribution.Condition(belief, likelihood);
    }

    public void Reset()
    {
        chain.Initial.CopyTo(belief);
        started = false;
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(started);
        foreach (var value in belief)
        {
            writer.Write(value);
        }
    }

    public void Restore(BinaryReader reader)
    {
        started = reader.ReadBoolean();
        foreach (ref var value in belief.AsSpan())
        {
            value = reader.ReadDouble();
        }
    }
}
