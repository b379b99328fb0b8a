using System.Numerics;
using BsnCloud.Recognition.Falls;
using BsnCloud.Recognition.Signals;
using BsnCloud.Training.Learning;

namespace BsnCloud.Training.Falls;

/// <summary>A peak in a recording that the fall detector would look at.</summary>
/// <param name="At">The sample of the peak.</param>
/// <param name="Turns">Other impacts with a change of posture, and falls with little, are the rare and hard cases.</param>
internal sealed record Impact(NodeRecording Node, int At, bool IsFall, bool Turns)
{
    /// <summary>An impact nearer than this to the fall is part of it.</summary>
    private const int SameFallSamples = 4 * SampleTrack.RateHz;

    /// <summary>The direction after an impact is the mean of a second that begins when the body has settled.</summary>
    private const int SettlingSamples = 10;

    /// <summary>Distances between unit vectors: about 50° for a fall, and 20° for any other impact.</summary>
    private const float FallTurn = 0.85f;
    private const float OtherTurn = 0.35f;

    /// <summary>How much of its hardness an impact without any turn keeps in the choice of the fall.</summary>
    private const float WeightWithoutTurn = 0.3f;

    /// <summary>
    /// A fall trial does not say when the fall is: it is taken to be the hardest impact, among those after which the person
    /// is held another way. Impacts near it are left out, and all others are no falls.
    /// </summary>
    public static IEnumerable<Impact> AllIn(NodeRecording node)
    {
        var padded = Padded(node.Samples);
        var candidates = Enumerable.Range(0, Math.Max(0, node.Samples.Length - SettlingSamples));
        var peaks = candidates.Where(at => ImpactWindow.IsImpact(padded, at + ImpactWindow.Before)).ToList();
        Impact Other(int at) => new(node, at, IsFall: false, Turns: TurnAt(padded, at) > OtherTurn);
        if (!node.Trial.IsFall || peaks.Count == 0)
        {
            return peaks.Select(Other);
        }

        var fallAt = peaks.MaxBy(at => node.Samples[at].Length() * Math.Min(1, WeightWithoutTurn + TurnAt(padded, at)));
        var fall = new Impact(node, fallAt, IsFall: true, Turns: TurnAt(padded, fallAt) > FallTurn);
        var kept = peaks.Where(at => at == fallAt || Math.Abs(at - fallAt) >= SameFallSamples);
        return kept.Select(at => at == fallAt ? fall : Other(at));
    }

    /// <summary>Holds still before and after, so that the window of sample <c>i</c> starts at <c>i</c>.</summary>
    private static Vector4[] Padded(Vector3[] samples)
    {
        var padded = new Vector3[samples.Length + ImpactWindow.Length];
        Augmentation.Read(samples, at: 0, speed: 1, padded, anchor: ImpactWindow.Before);
        return Array.ConvertAll(padded, SampleTrack.WithMagnitude);
    }

    private static float TurnAt(Vector4[] padded, int at)
    {
        var window = padded.AsSpan(at, ImpactWindow.Length);
        var before = ImpactWindow.DirectionBefore(window);
        var after = SampleTrack.MeanOf(window.Slice(ImpactWindow.Before + SettlingSamples, SampleTrack.RateHz)).Unit();
        return Vector3.Distance(before, after);
    }
}
