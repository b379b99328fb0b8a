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
            if (node.IsTrunk && node.Acceleration.IsRecent)
            {
                JudgeImpacts(signal, node, sink);
            }
        }
    }

    private static double ProbabilityOf(float logOdds) => 1 / (1 + Math.Exp(-logOdds));

    /// <summary>Looks at each window that ends in the present tick.</summary>
    private void JudgeImpacts(BodySignal signal, NodeTrack node, IRecognitionSink sink)
    {
        var samples = node.Acceleration.Samples;
        for (var newer = SampleTrack.PerTick - 1; newer >= 0; newer--)
        {
            var windowEnd = samples.Length - newer;
            if (ImpactWindow.IsImpact(samples, windowEnd - ImpactWindow.After))
            {
                Judge(signal, node, newer, sink);
            }
        }
    }

    /// <param name="newer">How many samples follow the impact's window.</param>
    private void Judge(BodySignal signal, NodeTrack node, int newer, IRecognitionSink sink)
    {
        var missingAtEnd = Math.Max(0, node.Acceleration.MissingRun - newer);
        if (ImpactWindow.After - missingAtEnd < LeastSamplesAfter)
        {
            return;
        }

        var window = node.Acceleration.Window(ImpactWindow.Length, newer);
        var logOdds = LogOddsOfFall(window, node, missingAtEnd);
        if (logOdds > leastLogOdds)
        {
            var samplesSinceImpact = ImpactWindow.After + newer;
            sink.OnFall(new Fall(
                At: signal.End.PlusMs(-samplesSinceImpact * SampleTrack.SampleMs),
                DecidedAt: signal.ReadUntil,
                ImpactG: ImpactWindow.PeakG(window),
                Direction: FallDirection.Of(window, node.Orientation),
                PostureBefore: null,
                Confidence: ProbabilityOf(logOdds)));
        }
    }

    private float LogOddsOfFall(ReadOnlySpan<Vector4> window, NodeTrack node, int missingAtEnd)
    {
        Span<float> features = stackalloc float[ImpactWindow.Features];
        ImpactWindow.Describe(window, node.Site == Site.Chest, missingAtEnd, features);
        return models.Falls.LogOdds(features);
    }
}
