using System.Numerics;
using BsnCloud.Domain.Body;
using BsnCloud.Evaluation;
using BsnCloud.Recognition.Falls;
using BsnCloud.Recognition.Networks;
using BsnCloud.Recognition.Signals;
using BsnCloud.Training.Learning;

namespace BsnCloud.Training.Falls;

/// <summary>Trains the fall networks on impacts that are augmented once, and then drawn by set so that a small set still counts.</summary>
internal static class FallTraining
{
    private const int Members = 4;
    private const int Batch = 100;
    private const int Steps = 8_000;
    private const int ExamplesAPool = 40_000;
    private const int Margin = 30;
    private const double ShareOfFalls = 0.3;

    /// <summary>Null when the trials hold no fall.</summary>
    public static Layer[]? Train(IEnumerable<Trial> trials, int seed)
    {
        var random = new Random(seed);
        var pools = trials.SelectMany(NodeRecording.Of).Where(node => node.Site.IsTrunk()).SelectMany(ImpactsOf)
            .GroupBy(impact => (impact.Node.Trial.Set, impact.IsFall, impact.Turns))
            .Select(pool =>
                (pool.Key.IsFall, Weight: (int)Math.Ceiling(Math.Sqrt(Math.Min(pool.Count(), 2500)) / 4), Impacts: pool.ToList()))
            .Select(pool => (pool.IsFall, pool.Weight, Examples: Enumerable.Range(0, Math.Min(ExamplesAPool, 40 * pool.Impacts.Count))
                .Select(_ => Augment(random.Pick(pool.Impacts), random)).ToList()))
            .SelectMany(pool => Enumerable.Repeat(pool, pool.Weight))
            .ToLookup(pool => pool.IsFall, pool => pool.Examples);
        return pools.Count < 2
            ? null
            : [.. Enumerable.Range(0, Members).SelectMany(_ => TrainMember([.. pools[true]], [.. pools[false]], random))];
    }

    private static Layer[] TrainMember(List<List<float[]>> falls, List<List<float[]>> others, Random random)
    {
        var layers = FallNetwork.NewMember();
        var classifier = new Classifier(layers, 2, Batch, random);
        for (var step = 0; step < Steps; step++)
        {
            for (var row = 0; row < Batch; row++)
            {
                var isFall = random.Chance(ShareOfFalls);
                random.Pick(random.Pick(isFall ? falls : others)).CopyTo(classifier.Inputs, row * ImpactWindow.Features);
                classifier.Targets[row] = isFall ? 0b10 : 0b01;
            }

            classifier.Learn(LearningLayer.Rate(0.004f, (float)step / Steps), decay: 0.1f);
        }

        return layers;
    }

    /// <summary>
    /// A fall trial does not say when the fall is: it is taken to be the hardest impact, among those after which the person
    /// is held another way. Impacts near it are left out, and all others are no falls.
    /// </summary>
    private static IEnumerable<Impact> ImpactsOf(NodeRecording node)
    {
        const int sameFall = 4 * SampleTrack.RateHz;
        var padded = new Vector3[node.Samples.Length + ImpactWindow.Length];
        Augmentation.Read(node.Samples, 0, 1, padded, ImpactWindow.Before);
        var samples = Array.ConvertAll(padded, SampleTrack.WithMagnitude);
        float Turn(int at) => Vector3.Distance(
            ImpactWindow.DirectionBefore(samples.AsSpan(at, ImpactWindow.Length)),
                SampleTrack.MeanOf(samples.AsSpan(at + ImpactWindow.Before + 10, 50)).Unit());
        var impacts = Enumerable.Range(0, Math.Max(0, node.Samples.Length - 10))
            .Where(at => ImpactWindow.IsImpact(samples, at + ImpactWindow.Before)).ToList();
        int? fall = node.Trial.IsFall && impacts.Count > 0
            ? impacts.MaxBy(at => node.Samples[at].Length() * Math.Min(1, 0.3f + Turn(at)))
            : null;
        return impacts.Where(at => at == fall || !(Math.Abs(at - fall ?? int.MaxValue) < sameFall))
            .Select(at => new Impact(node, at, at == fall, Turn(at) > (at == fall ? 0.85f : 0.35f)));
    }

    private static float[] Augment(Impact impact, Random random)
    {
        var window = new Vector3[ImpactWindow.Length + (2 * Margin)];
        const int anchor = ImpactWindow.Before + Margin;
        Augmentation.Read(impact.Node.Samples, impact.At, random.Between(0.85, 1.15), window, anchor);
        Augmentation.ScaleVigour(window, impact.IsFall ? random.Between(0.65, 1.2) : random.Between(0.85, 1.3), following: 0.1f);

        // Clipping is by axis, so it matters how the node is turned.
        var rotation = Matrix4x4.CreateFromQuaternion(PostureTask.AnyRotation(random));
        var first = random.Chance(0.15) ? anchor - random.Next(40, 140) : 0;
        var last = random.Chance(0.1) ? anchor + random.Next(30, 120) : window.Length;
        for (var i = 0; i < window.Length; i++)
        {
            window[i] = Vector3.Transform(window[i], rotation);
        }

        Augmentation.Degrade(window, random, slowChance: impact.Node.Trial.Set is "sisfall" or "hapt" ? 0.5 : 0.1);
        window.AsSpan(0, first).Fill(Augmentation.Mean(window.AsSpan(first, SampleTrack.PerTick)));
        window.AsSpan(last).Fill(Augmentation.Mean(window.AsSpan(last - SampleTrack.PerTick, SampleTrack.PerTick)));
        var samples = Array.ConvertAll(window, SampleTrack.WithMagnitude);
        var peak = Enumerable.Range(anchor - Margin, 2 * Margin).MaxBy(at => samples[at].W);
        var features = new float[ImpactWindow.Features];
        var isChest = impact.Node.Site == Site.Chest != random.Chance(0.1);
        ImpactWindow.Describe(samples.AsSpan(peak - ImpactWindow.Before, ImpactWindow.Length), isChest,
            Math.Max(0, Math.Min(peak + ImpactWindow.After, window.Length) - last), features);
        return features;
    }

    /// <param name="Turns">Other impacts with a change of posture, and falls with little, are the rare and hard cases.</param>
    private sealed record Impact(NodeRecording Node, int At, bool IsFall, bool Turns);
}
