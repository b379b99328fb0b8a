using System.Numerics;
using BsnCloud.Domain.Alerts;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Falls;

/// <summary>
/// Looks at the last samples of a node that has stopped, as one does that breaks in a fall. What is missing of the window is
/// filled in as if the person had stayed the way that they landed, which makes no fall of a step, a jump or sitting down.
/// </summary>
internal static class CutImpact
{
    /// <summary>A shorter hole leaves enough of the window for the usual judgement.</summary>
    private const int LongHoleSamples = SampleTrack.RateHz;

    /// <summary>With more than this after it, an impact gets the usual judgement alone.</summary>
    private const int MostSamplesAfter = 60;

    /// <summary>Below what a sensor that clips at 2 g can read.</summary>
    private const float HardG = 1.8f;

    /// <summary>The last samples that tell how the person landed.</summary>
    private const int LandingSamples = 15;
    private const float LeastLogOdds = 1;

    /// <summary>Null except in the tick in which the node's hole becomes a long one.</summary>
    public static Fall? Find(BodySignal signal, NodeTrack node, FallDetector detector)
    {
        var track = node.Acceleration;
        var hasJustStopped = track.IsRecent && track.MissingRun is >= LongHoleSamples and < LongHoleSamples + SampleTrack.PerTick;
        if (!hasJustStopped)
        {
            return null;
        }

        var measured = track.Samples[..^track.MissingRun];
        var impact = HighestOfLast(measured);
        if (measured[impact].W < HardG)
        {
            return null;
        }

        Span<Vector4> window = stackalloc Vector4[ImpactWindow.Length];
        Complete(measured[(impact - ImpactWindow.Before)..], window);
        var logOdds = detector.LogOddsOfFall(window, node, missingAtEnd: 0);
        if (logOdds <= LeastLogOdds)
        {
            return null;
        }

        var at = signal.End.PlusMs(-(track.Samples.Length - impact) * SampleTrack.SampleMs);
        return new Fall(at, signal.ReadUntil, measured[impact].W, Direction: null, PostureBefore: null, FallDetector.ProbabilityOf(logOdds))
        {
            Doubt = $"The sensor '{node.Id}' stopped sending just after a hard impact, so this may be a fall. Go and check the person.",
        };
    }

    private static int HighestOfLast(ReadOnlySpan<Vector4> measured)
    {
        var highest = measured.Length - 1 - MostSamplesAfter;
        for (var i = highest + 1; i < measured.Length; i++)
        {
            if (measured[i].W > measured[highest].W)
            {
                highest = i;
            }
        }

        return highest;
    }

    private static void Complete(ReadOnlySpan<Vector4> begun, Span<Vector4> window)
    {
        var landed = SampleTrack.MeanOf(begun[^LandingSamples..]).Unit();
        window.Fill(new Vector4(landed, 1));
        begun.CopyTo(window);
    }
}
