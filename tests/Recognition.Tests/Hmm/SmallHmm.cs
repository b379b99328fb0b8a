using BsnCloud.Recognition.Hmm;

namespace BsnCloud.Recognition.Tests.Hmm;

internal sealed record WeightedPath(int[] Path, double Probability);

/// <summary>A random model and sequence, small enough to list every path of states. Some transitions are impossible.</summary>
internal sealed record SmallHmm(MarkovChain Chain, DiscreteEmissions Emissions, byte[] Observations)
{
    public int States => Chain.States;

    public int Steps => Observations.Length / 2;

    public double[] Likelihoods { get; } = Emissions.Likelihoods(Observations);

    public static void ForAll(Action<SmallHmm> check) => Enumerable.Range(0, 60).Select(Create).ToList().ForEach(check);

    public static SmallHmm Create(int seed)
    {
        var random = new Random(seed);
        var states = random.Next(1, 7);
        var steps = random.Next(1, 6);
        double[] Weights(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextDouble() + 1e-3)];
        var transitions = Weights(states * states).Select((weight, i) => i / states != i % states && weight < 0.3 ? 0 : weight);
        var symbols = Enumerable.Range(0, steps * 2)
            .Select(i => random.Next(8) == 0 ? DiscreteEmissions.Absent : (byte)random.Next(2 + (i % 2)));
        return new SmallHmm(
            new MarkovChain(Weights(states), [.. transitions]),
            new DiscreteEmissions(states, [Weights(states * 2), Weights(states * 3)]),
            [.. symbols]);
    }

    /// <summary>Every path through the first steps, with P(path, observations).</summary>
    public List<WeightedPath> Paths(int steps)
    {
        List<WeightedPath> paths = [new([], 1)];
        for (var step = 0; step < steps; step++)
        {
            paths = [.. paths.SelectMany(Continuations)];
        }

        return paths;
    }

    /// <summary>P(state at a step | the first observations).</summary>
    public double[] Posterior(int step, int observations)
    {
        var paths = Paths(observations);
        var total = paths.Sum(path => path.Probability);
        return [.. Enumerable.Range(0, States).Select(state => paths.Where(p => p.Path[step] == state).Sum(p => p.Probability) / total)];
    }

    public ReadOnlySpan<double> Likelihood(int step) => Likelihoods.AsSpan(step * States, States);

    public static void AssertClose(ReadOnlySpan<double> expected, ReadOnlySpan<double> actual) =>
        Assert.Equal(expected.ToArray(), actual.ToArray(), (a, b) => Math.Abs(a - b) < 1e-10);

    private IEnumerable<WeightedPath> Continuations(WeightedPath before)
    {
        var step = before.Path.Length;
        for (var state = 0; state < States; state++)
        {
            var transition = step == 0 ? Chain.Initial[state] : Chain[before.Path[^1], state];
            yield return new WeightedPath([.. before.Path, state], before.Probability * transition * Emission(step, state));
        }
    }

    private double Emission(int step, int state) => Enumerable.Range(0, 2)
        .Where(stream => Observations[(step * 2) + stream] != DiscreteEmissions.Absent)
        .Aggregate(1.0, (product, stream) => product * Emissions.Row(stream, state)[Observations[(step * 2) + stream]]);
}
