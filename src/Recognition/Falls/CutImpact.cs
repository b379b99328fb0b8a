using System.Numerics;
using BsnCloud.Domain.Alerts;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Falls;

/// <summary>
/// Looks at the last samples of a node that has stopped, as one does that breaks in a fall. What is missing of the window is
/// filled in as if the person had stayed the way that they landed, which makes no fall of a step or of sitting down.
/// </summary>
internal static class CutImpact
{
    /// <summary>A shorter hole leaves enough of the window for the usual judgement.</summary>
    private const int LongHoleSamples = SampleTrack.RateHz;

    /// <summary>With more than this after it, an impact gets the usual judgement alone.</summary>
    private const int MostSamplesAfter = 45;

    // How the person landed is read from the last samples, and from none that is earlier than the blow's rise.
    private const int LandingSamples = 15;
    private const int RiseSamples = 2;

    /// <summary>The most filled-in samples that the network was trained on.</summary>
    private const int MissingAtEnd = 100;

    /// <summary>Lower than for a whole window, because nothing more will be learnt.</summary>
    private const float LeastLogOdds = -1;

    /// <summary>Below what a sensor that clips at 2 g can read.</summary>
    private const float LeastG = 1.8f;
    private const float HardG = 2.5f;
    private const float ViolentG = 3.5f;
    private const float FastDropMetresPerSecond = 1.5f;

    /// <summary>A blow stands out this many times from what came before the descent. A jogger's step does not.</summary>
    private const float StandsOut = 2;
    private const int DescentSamples = 40;

    private static readonly float Tilted = Directions.Cos(20);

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
        var impact = measured.Length - 1 - SamplesAfterHighest(measured[^(MostSamplesAfter + 1)..]);
        if (measured[impact].W < LeastG)
        {
            return null;
        }

        Span<Vector4> window = stackalloc Vector4[ImpactWindow.Length];
        Complete(measured[(impact - ImpactWindow.Before)..], window);
        var logOdds = detector.LogOddsOfFall(window, node, MissingAtEnd);
        if (logOdds <= LeastLogOdds && !IsPlainlyHard(window))
        {
            return null;
        }

        var at = signal.End.PlusMs(-(track.Samples.Length - impact) * SampleTrack.SampleMs);
        return new Fall(at, signal.ReadUntil, measured[impact].W, Direction: null, PostureBefore: null, FallDetector.ProbabilityOf(logOdds))
        {
            Doubt = $"The sensor '{node.Id}' stopped sending just after a hard impact, so this may be a fall. Go and check the person.",
        };
    }

    private static int SamplesAfterHighest(ReadOnlySpan<Vector4> samples)
    {
        var highest = 0;
        for (var i = 1; i < samples.Length; i++)
        {
            if (samples[i].W > samples[highest].W)
            {
                highest = i;
            }
        }

        return samples.Length - 1 - highest;
    }

    private static void Complete(ReadOnlySpan<Vector4> begun, Span<Vector4> window)
    {
        var landingFrom = Math.Max(ImpactWindow.Before - RiseSamples, begun.Length - LandingSamples);
        var landed = SampleTrack.MeanOf(begun[landingFrom..]).Unit();
        window.Fill(new Vector4(landed, 1));
        begun.CopyTo(window);
    }

    /// <summary>The network misses falls in which the trunk topples only after the first blow, as from the knees.</summary>
    private static bool IsPlainlyHard(ReadOnlySpan<Vector4> window)
    {
        var peakG = ImpactWindow.PeakG(window);
        if (peakG < StandsOut * SampleSpread.HighestG(window[..(ImpactWindow.Before - DescentSamples)]))
        {
            return false;
        }

        var isTilted = Vector3.Dot(ImpactWindow.DirectionBefore(window), ImpactWindow.DirectionAfter(window)) <= Tilted;
        var droppedFast = ImpactWindow.DropSpeed(window) >= FastDropMetresPerSecond;
        return (peakG >= HardG && isTilted) || (peakG >= ViolentG && droppedFast);
    }
}
