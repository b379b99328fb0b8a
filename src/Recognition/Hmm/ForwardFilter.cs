namespace BsnCloud.Recognition.Hmm;

/// <summary>
/// The forward variable α, scaled at every step so that it is P(state now | observations so far). Steps allocate nothing.
/// </summary>
public sealed class ForwardFilter(MarkovChain chain)
{
    private readonly double[] _belief = chain.Initial.ToArray();
    private bool _started;

    /// <summary>π before the first step.</summary>
    public ReadOnlySpan<double> Belief => _belief;

    /// <summary>Takes P(observation | state), at any scale, and returns P(observation | those before) at that scale.</summary>
    /// <param name="transitions">The transitions into this step, if not the filter's own.</param>
    public double Step(ReadOnlySpan<double> likelihood, MarkovChain? transitions = null)
    {
        if (_started)
        {
            Span<double> predicted = stackalloc double[_belief.Length];
            (transitions ?? chain).Predict(_belief, predicted);
            predicted.CopyTo(_belief);
        }

        _started = true;
        return Distribution.Condition(_belief, likelihood);
    }

    public void Reset()
    {
        chain.Initial.CopyTo(_belief);
        _started = false;
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(_started);
        foreach (var value in _belief)
        {
            writer.Write(value);
        }
    }

    public void Restore(BinaryReader reader)
    {
        _started = reader.ReadBoolean();
        foreach (ref var value in _belief.AsSpan())
        {
            value = reader.ReadDouble();
        }
    }
}
