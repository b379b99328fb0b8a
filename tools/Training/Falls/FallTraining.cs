using BsnCloud.Domain.Body;
using BsnCloud.Evaluation;
using BsnCloud.Recognition.Falls;
using BsnCloud.Recognition.Networks;
using BsnCloud.Training.Learning;

namespace BsnCloud.Training.Falls;

/// <summary>Trains the fall networks on impacts that are augmented once, and then drawn by set so that a small set still counts.</summary>
internal static class FallTraining
{
    private const int Members = 4;
    private const int Batch = 100;
    private const int Steps = 8_000;
    private const float PeakRate = 0.004f;
    private const float Decay = 0.1f;
    private const double ShareOfFalls = 0.3;

    private const int ExamplesAnImpact = 40;
    private const int MostExamplesAPool = 40_000;

    /// <summary>A pool with more impacts than this weighs no more.</summary>
    private const int ImpactsForFullWeight = 2500;

    private const int Classes = 2;
    private const int OtherTarget = 0b01;
    private const int FallTarget = 0b10;

    /// <summary>Null when the trials hold no fall.</summary>
    public static Layer[]? Train(IEnumerable<Trial> trials, int seed)
    {
        var random = new Random(seed);
        var trunks = trials.SelectMany(NodeRecording.Of).Where(node => node.Site.IsTrunk());
        var falls = new List<Pool>();
        var others = new List<Pool>();
        foreach (var alike in trunks.SelectMany(Impact.AllIn).GroupBy(impact => (impact.Node.Trial.Set, impact.IsFall, impact.Turns)))
        {
            var impacts = alike.ToList();
            var pools = impacts[0].IsFall ? falls : others;
            pools.AddRange(Enumerable.Repeat(PoolOf(impacts, random), WeightOf(impacts.Count)));
        }

        if (falls.Count == 0 || others.Count == 0)
        {
            return null;
        }

        return [.. Enumerable.Range(0, Members).SelectMany(_ => TrainMember(falls, others, random))];
    }

    private static Pool PoolOf(List<Impact> impacts, Random random)
    {
        var examples = new float[Math.Min(MostExamplesAPool, ExamplesAnImpact * impacts.Count)][];
        for (var i = 0; i < examples.Length; i++)
        {
            examples[i] = ImpactExample.Draw(random.Pick(impacts), random);
        }

        return new Pool(examples);
    }

    /// <summary>Grows with the root of a pool's size, so that a large set does not drown a small one.</summary>
    private static int WeightOf(int impacts) => (int)Math.Ceiling(Math.Sqrt(Math.Min(impacts, ImpactsForFullWeight)) / 4);

    private static Layer[] TrainMember(List<Pool> falls, List<Pool> others, Random random)
    {
        var layers = FallNetwork.NewMember();
        var classifier = new Classifier(layers, Classes, Batch, random);
        for (var step = 0; step < Steps; step++)
        {
            for (var row = 0; row < Batch; row++)
            {
                var isFall = random.Chance(ShareOfFalls);
                var pool = random.Pick(isFall ? falls : others);
                random.Pick(pool.Examples).CopyTo(classifier.Inputs, row * ImpactWindow.Features);
                classifier.Targets[row] = isFall ? FallTarget : OtherTarget;
            }

            classifier.Learn(LearningLayer.Rate(PeakRate, (float)step / Steps), Decay);
        }

        return layers;
    }

    private sealed record Pool(float[][] Examples);
}
