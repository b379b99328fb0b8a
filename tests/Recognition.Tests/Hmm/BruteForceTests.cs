using BsnCloud.Recognition.Hmm;

namespace BsnCloud.Recognition.Tests.Hmm;

public sealed class BruteForceTests
{
    [Fact]
    public void The_forward_filter_agrees_with_every_path_listed() => SmallHmm.ForAll(hmm =>
    {
        var filter = new ForwardFilter(hmm.Chain);
        var probability = 1.0;
        for (var step = 0; step < hmm.Steps; step++)
        {
            probability *= filter.Step(hmm.Likelihood(step));
            SmallHmm.AssertClose(hmm.Posterior(step, step + 1), filter.Belief);
        }

        Assert.Equal(hmm.Paths(hmm.Steps).Sum(path => path.Probability), probability, 1e-12);
    });

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(3)]
    public void Fixed_lag_decoding_agrees_with_every_path_listed(int lag) => SmallHmm.ForAll(hmm =>
    {
        var decoder = new FixedLagDecoder(hmm.Chain, lag);
        var posterior = new double[hmm.States];
        var decided = 0;
        for (var step = 0; step < hmm.Steps || decoder.Pending > 0; step++)
        {
            var hasDecided = step < hmm.Steps ? decoder.Push(hmm.Likelihood(step), posterior) : decoder.Drain(posterior);
            if (hasDecided)
            {
                SmallHmm.AssertClose(hmm.Posterior(decided, Math.Min(decided + lag + 1, hmm.Steps)), posterior);
                decided++;
            }
        }

        Assert.Equal(hmm.Steps, decided);
    });

    [Fact]
    public void Forward_backward_agrees_with_every_path_listed() => SmallHmm.ForAll(hmm =>
    {
        var gamma = new double[hmm.Likelihoods.Length];

        var logLikelihood = ForwardBackward.Smooth(hmm.Chain, hmm.Likelihoods, gamma);

        Assert.Equal(Math.Log(hmm.Paths(hmm.Steps).Sum(path => path.Probability)), logLikelihood, 1e-10);
        SmallHmm.AssertClose([.. Enumerable.Range(0, hmm.Steps).SelectMany(step => hmm.Posterior(step, hmm.Steps))], gamma);
    });

    [Fact]
    public void Viterbi_finds_the_best_of_every_path_listed() => SmallHmm.ForAll(hmm =>
    {
        var paths = hmm.Paths(hmm.Steps);
        var path = new int[hmm.Steps];

        var logProbability = new Viterbi(hmm.Chain).Decode(hmm.Likelihoods, path);

        Assert.Equal(Math.Log(paths.Max(p => p.Probability)), logProbability, 1e-10);
        Assert.Equal(logProbability, Math.Log(paths.Single(p => p.Path.SequenceEqual(path)).Probability), 1e-10);
    });

    [Fact]
    public void A_Baum_Welch_step_gives_the_expected_counts_over_every_path_listed() => SmallHmm.ForAll(hmm =>
    {
        var transitions = new double[hmm.States * hmm.States];
        var symbols = new double[hmm.States * 3];
        foreach (var (path, probability) in hmm.Paths(hmm.Steps))
        {
            for (var step = 0; step < hmm.Steps; step++)
            {
                var symbol = hmm.Observations[(step * 2) + 1];
                if (symbol != DiscreteEmissions.Absent)
                {
                    symbols[(path[step] * 3) + symbol] += probability;
                }

                if (step > 0)
                {
                    transitions[(path[step - 1] * hmm.States) + path[step]] += probability;
                }
            }
        }

        var fitted = new BaumWelch { MaxIterations = 1 }.Fit(hmm.Chain, hmm.Emissions, [hmm.Observations]);

        SmallHmm.AssertClose(hmm.Posterior(0, hmm.Steps), fitted.Chain.Initial);
        SmallHmm.AssertClose(hmm.Steps > 1 ? Distribution.Rows(transitions, hmm.States) : hmm.Chain.Transitions, fitted.Chain.Transitions);
        SmallHmm.AssertClose(
            symbols.Sum() > 0 ? Distribution.Rows(symbols, 3) : hmm.Emissions.ToTables()[1], fitted.Emissions.ToTables()[1]);
    });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Baum_Welch_never_lowers_the_likelihood_and_keeps_what_is_fixed(bool fix) => SmallHmm.ForAll(hmm =>
    {
        var training = new BaumWelch { FixInitial = fix, FixTransitions = fix, MaxIterations = 15 };

        var fitted = training.Fit(hmm.Chain, hmm.Emissions, [hmm.Observations, SmallHmm.Create(99).Observations]);

        Assert.All(fitted.LogLikelihoods.Zip(fitted.LogLikelihoods.Skip(1)), pair => Assert.True(pair.Second >= pair.First - 1e-9));
        Assert.Equal(fix, ReferenceEquals(hmm.Chain, fitted.Chain));
    });
}
