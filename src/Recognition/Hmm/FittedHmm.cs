namespace BsnCloud.Recognition.Hmm;

/// <param name="LogLikelihoods">log P(observations | λ) at the start and after each iteration.</param>
internal sealed record FittedHmm(MarkovChain Chain, DiscreteEmissions Emissions, IReadOnlyList<double> LogLikelihoods)
{
    public int Iterations => LogLikelihoods.Count - 1;
}
