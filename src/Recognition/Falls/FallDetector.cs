using System.Numerics;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Body;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Falls;

/// <summary>Judges each impact on a chest or waist node once 2.4 s have followed it. Either node may raise the alarm.</summary>
/// <param name="leastLogOdds">The usual value balances missed falls and false alarms in cross-validation.</param>
internal sealed class FallDetector(ModelSet models, float leastLogOdds = 1) : IStage
{
    /// <summary>A signal that stops sooner after the impact shows too little of the landing: see <see cref="CutImpact"/>.</summary>
    private const int LeastSamplesAfter = 20;

    public static double ProbabilityOf(float logOdds) => 1 / (1 + Math.Exp(-logOdds));

    public void OnTick(BodySignal signal, IRecognitionSink sink)
    {
        foreach (var node in signal.Nodes)
        {
            if (node.IsTrunk && ImpactWindow.EndingInTick(node.Acceleration) is { } newer && Judge(signal, node, newer) is { } fall)
            {
                sink.OnFall(fall);
            }
        }
    }

    /// <param name="newer">How many samples follow the impact's window.</param>
    public Fall? Judge(BodySignal signal, NodeTrack node, int newer)
    {
        var missingAtEnd = Math.Max(0, node.Acceleration.MissingRun - newer);
        if (ImpactWindow.After - missingAtEnd < LeastSamplesAfter)
        {
            return null;
        }

        var window = node.Acceleration.Window(ImpactWindow.Length, newer);
        var logOdds = LogOddsOfFall(window, node, missingAtEnd);
        if (logOdds <= leastLogOdds)
        {
            return null;
        }

        var samplesSinceImpact = ImpactWindow.After + newer;
        return new Fall(
            At: signal.End.PlusMs(-samplesSinceImpact * SampleTrack.SampleMs),
            DecidedAt: signal.ReadUntil,
            ImpactG: ImpactWindow.PeakG(window),
            Direction: FallDirection.Of(window, node.Orientation),
            PostureBefore: null,
            Confidence: ProbabilityOf(logOdds));
    }

    public float LogOddsOfFall(ReadOnlySpan<Vector4> window, NodeTrack node, int missingAtEnd)
    {
        Span<float> features = stackalloc float[ImpactWindow.Features];
        ImpactWindow.Describe(window, node.Site == Site.Chest, missingAtEnd, features);
        return models.Falls.LogOdds(features);
    }
}
