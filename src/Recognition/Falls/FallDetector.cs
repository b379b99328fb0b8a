using System.Numerics;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Body;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Falls;

/// <summary>Judges each impact on a chest or waist node once 2.4 s have followed it. Either node may raise the alarm.</summary>
/// <param name="leastLogOdds">The usual value balances missed falls and false alarms in cross-validation.</param>
internal sealed class FallDetector(ModelSet models, float leastLogOdds = 1) : IStage
{
    /// <summary>A signal that stops sooner after the impact shows nothing of the landing; silence has its own alarm.</summary>
    private const int LeastSamplesAfter = 20;

    public void OnTick(BodySignal signal, IRecognitionSink sink)
    {
        foreach (var node in signal.Nodes)
        {
            if (!node.IsTrunk || !node.Acceleration.IsRecent)
            {
                continue;
            }

            var samples = node.Acceleration.Samples;
            for (var end = samples.Length - SampleTrack.PerTick + 1; end <= samples.Length; end++)
            {
                if (ImpactWindow.IsImpact(samples, end - ImpactWindow.After))
                {
                    Judge(signal, node, samples.Length - end, sink);
                }
            }
        }
    }

    private static string? DirectionOf(NodeTrack node, ReadOnlySpan<Vector4> window)
    {
        var landed = node.Orientation.ToBody(SampleTrack.MeanOf(window.Slice(ImpactWindow.Before, SampleTrack.RateHz))).Unit();
        return !node.Orientation.HasHeading ? null
            : landed.Z > Directions.Cos(35) ? "down"
            : Math.Abs(landed.X) >= Math.Abs(landed.Y) ? (landed.X > 0 ? "backward" : "forward")
            : landed.Y > 0 ? "right" : "left";
    }

    /// <param name="newer">How many samples follow the impact's window.</param>
    private void Judge(BodySignal signal, NodeTrack node, int newer, IRecognitionSink sink)
    {
        var missing = Math.Max(0, node.Acceleration.MissingRun - newer);
        if (ImpactWindow.After - missing < LeastSamplesAfter)
        {
            return;
        }

        var window = node.Acceleration.Samples[^(ImpactWindow.Length + newer)..^newer];
        Span<float> features = stackalloc float[ImpactWindow.Features];
        ImpactWindow.Describe(window, node.Site == Site.Chest, missing, features);
        if (models.Falls.LogOdds(features) is var logOdds && logOdds > leastLogOdds)
        {
            var atMs = signal.EndMs - ((ImpactWindow.After + newer) * 1000 / SampleTrack.RateHz);
            sink.OnFall(new Fall(
                atMs, signal.ReadUntilMs, window[ImpactWindow.Before].W, DirectionOf(node, window), null, 1 / (1 + Math.Exp(-logOdds))));
        }
    }
}
