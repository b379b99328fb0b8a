using System.Numerics;
using System.Runtime.CompilerServices;
using BsnCloud.Domain.Body;
using BsnCloud.Evaluation;
using BsnCloud.Recognition;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Training.Learning;

/// <summary>One node of a trial at 50 Hz from time zero, resampled by the recognizer's own code.</summary>
internal sealed record NodeRecording(Trial Trial, Site Site, Vector3[] Samples)
{
    private static readonly ConditionalWeakTable<Trial, List<NodeRecording>> Cache = [];

    public static List<NodeRecording> Of(Trial trial) => Cache.GetValue(trial, _ =>
    {
        var recorder = new Recorder();
        new TickDriver(BodyLayout.Default, recorder).Run(trial.Content.Frames, new Timeline());
        return [.. recorder.Nodes.Select(
            pair => new NodeRecording(trial, pair.Key.Site!.Value, [.. pair.Value.Take((int)(trial.Content.DurationMs / 20))]))];
    });

    private sealed class Recorder : IStage
    {
        public Dictionary<NodeTrack, List<Vector3>> Nodes { get; } = [];

        public void OnTick(BodySignal signal, IRecognitionSink sink)
        {
            foreach (var node in signal.Nodes.Where(node => node.Site is not null && node.Acceleration.IsPresent))
            {
                var samples = Nodes.TryGetValue(node, out var known) ? known : Nodes[node] = [];
                samples.AddRange(Enumerable.Repeat(node.Acceleration.TickMean, (int)(signal.StartMs / 20) - samples.Count));
                samples.AddRange(node.Acceleration.Tick.ToArray().Select(sample => sample.AsVector3()));
            }
        }
    }
}
