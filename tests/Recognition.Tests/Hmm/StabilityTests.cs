using BsnCloud.Recognition.Hmm;

namespace BsnCloud.Recognition.Tests.Hmm;

public sealed class StabilityTests
{
    private static readonly MarkovChain Sticky = MarkovChain.Sticky(2, 0.99);

    [Fact]
    public void A_long_sequence_of_tiny_likelihoods_does_not_underflow()
    {
        const int Steps = 50_000;
        double[] likelihoods = [.. Enumerable.Range(0, Steps * 2).Select(cell => cell % 2 == cell / 2000 % 2 ? 1e-290 : 1e-292)];
        var gamma = new double[Steps * 2];
        var path = new int[Steps];

        Assert.InRange(ForwardBackward.Smooth(Sticky, likelihoods, gamma) / Steps, Math.Log(1e-291), Math.Log(1e-290));
        Assert.True(double.IsFinite(new Viterbi(Sticky).Decode(likelihoods, path)));

        int[] truth = [.. Enumerable.Range(0, Steps).Select(step => step / 1000 % 2)];
        Assert.Equal(truth, path);
        Assert.Equal(truth, gamma.Chunk(2).Select(row => Distribution.MostLikely(row)));
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(double.NaN)]
    public void Decoding_goes_on_after_observations_that_the_model_rules_out(double nonsense)
    {
        var frozen = new MarkovChain([1, 0], [1, 0, 0, 1]);
        double[] likelihoods = [1, 0, nonsense, nonsense, 1, 0, 0, 1, 0.5, 0.5];
        var gamma = new double[10];
        var path = new int[5];

        Assert.Equal(double.NegativeInfinity, ForwardBackward.Smooth(frozen, likelihoods, gamma));
        Assert.Equal(double.NegativeInfinity, new Viterbi(frozen).Decode(likelihoods, path));

        Assert.Equal([1, 0, 1, 0, 1, 0, 0, 1, 0, 1], gamma);
        Assert.Equal([0, 0, 0, 1, 1], path);
    }

    [Fact]
    public void A_restored_decoder_goes_on_exactly_and_no_step_allocates()
    {
        var random = new Random(1);
        var original = new FixedLagDecoder(Sticky, 3);
        var restored = new FixedLagDecoder(Sticky, 3);
        var expected = new double[2];
        var actual = new double[2];
        for (var step = 0; step < 10; step++)
        {
            original.Push([random.NextDouble(), random.NextDouble()], expected);
        }

        using var saved = new MemoryStream();
        original.Save(new BinaryWriter(saved));
        saved.Position = 0;
        restored.Restore(new BinaryReader(saved));
        for (var step = 0; step < 10; step++)
        {
            double[] likelihood = [random.NextDouble(), random.NextDouble()];
            var before = GC.GetAllocatedBytesForCurrentThread();
            var decided = original.Push(likelihood, expected) && restored.Push(likelihood, actual);
            Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
            Assert.True(decided);
            Assert.Equal(expected, actual);
        }
    }

    [Fact]
    public void Each_step_can_name_its_own_transitions()
    {
        MarkovChain[] regimes = [new([1, 1], [1, 0, 0, 1]), new([1, 1], [0, 1, 1, 0])];
        byte[] swaps = [0, 0, 1, 0];
        double[] likelihoods = [1, 1, 1, 1, 1, 1, 0.9, 0.1];
        var gamma = new double[8];
        var online = new double[8];
        var decoder = new FixedLagDecoder(regimes, 4);

        ForwardBackward.Smooth(regimes, swaps, likelihoods, gamma);
        for (var step = 0; step < 8; step++)
        {
            var posterior = online.AsSpan(step % 4 * 2, 2);
            var hasDecided = step < 4 ? decoder.Push(likelihoods.AsSpan(step * 2, 2), posterior, swaps[step]) : decoder.Drain(posterior);
            Assert.Equal(step >= 4, hasDecided);
        }

        SmallHmm.AssertClose([0.1, 0.9, 0.1, 0.9, 0.9, 0.1, 0.9, 0.1], gamma);
        SmallHmm.AssertClose(gamma, online);
    }

    [Fact]
    public void Log_likelihoods_far_below_zero_keep_their_ratio()
    {
        double[] values = [-5000, -5000 - Math.Log(4)];

        Assert.Equal(-5000, Distribution.FromLog(values));
        SmallHmm.AssertClose([1, 0.25], values);
    }

    [Fact]
    public void A_row_that_is_no_distribution_is_refused() =>
        Assert.Throws<ArgumentException>(() => new MarkovChain([1, 1], [1, 0, 2, -1]));
}
