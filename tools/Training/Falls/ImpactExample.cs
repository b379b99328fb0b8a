using System.Numerics;
using BsnCloud.Domain.Body;
using BsnCloud.Evaluation;
using BsnCloud.Recognition.Falls;
using BsnCloud.Recognition.Signals;
using BsnCloud.Training.Learning;

namespace BsnCloud.Training.Falls;

/// <summary>The features of an impact as another person might have made it, and another sensor have measured it.</summary>
internal static class ImpactExample
{
    /// <summary>Samples to spare on either side, because augmenting may move the peak.</summary>
    private const int Margin = 30;
    private const int Anchor = ImpactWindow.Before + Margin;
    private const int Length = ImpactWindow.Length + (2 * Margin);

    /// <summary>A stream may begin shortly before an impact, or end shortly after it.</summary>
    private const double LateStartChance = 0.15;
    private const double EarlyEndChance = 0.1;

    /// <summary>People wear a node somewhere else than its set-up says.</summary>
    private const double WrongSiteChance = 0.1;

    public static float[] Draw(Impact impact, Random random)
    {
        var window = Movement(impact, random);
        var first = random.Chance(LateStartChance) ? Anchor - random.Next(40, 140) : 0;
        var end = random.Chance(EarlyEndChance) ? Anchor + random.Next(30, 120) : Length;

        // Most other sets were recorded at a low rate already.
        var isFastSet = impact.Node.Trial.Set is SetName.SisFall or SetName.Hapt;
        OtherSensor.Draw(random, Length, slowChance: isFastSet ? 0.5 : 0.1).Measure(window, random);
        HoldStillOutside(window, first, end);

        var isChest = impact.Node.Site == Site.Chest;
        if (random.Chance(WrongSiteChance))
        {
            isChest = !isChest;
        }

        return Describe(window, isChest, end);
    }

    private static Vector3[] Movement(Impact impact, Random random)
    {
        var window = new Vector3[Length];
        var speed = random.Between(0.85, 1.15);
        Augmentation.Read(impact.Node.Samples, impact.At, speed, window, Anchor);

        // Softer falls and harder other impacts, because those are the ones to confuse.
        var vigour = impact.IsFall ? random.Between(0.65, 1.2) : random.Between(0.85, 1.3);
        Augmentation.ScaleVigour(window, vigour, following: 0.1f);

        // Clipping is by axis, so it matters how the node is turned.
        Augmentation.Transform(window, Matrix4x4.CreateFromQuaternion(RandomRotation.Draw(random)));
        return window;
    }

    private static void HoldStillOutside(Span<Vector3> window, int first, int end)
    {
        window[..first].Fill(Augmentation.Mean(window.Slice(first, SampleTrack.PerTick)));
        window[end..].Fill(Augmentation.Mean(window.Slice(end - SampleTrack.PerTick, SampleTrack.PerTick)));
    }

    private static float[] Describe(Vector3[] window, bool isChest, int end)
    {
        var samples = Array.ConvertAll(window, SampleTrack.WithMagnitude);
        var peak = Enumerable.Range(Anchor - Margin, 2 * Margin).MaxBy(at => samples[at].W);
        var missingAtEnd = Math.Max(0, Math.Min(peak + ImpactWindow.After, Length) - end);
        var features = new float[ImpactWindow.Features];
        ImpactWindow.Describe(samples.AsSpan(peak - ImpactWindow.Before, ImpactWindow.Length), isChest, missingAtEnd, features);
        return features;
    }
}
