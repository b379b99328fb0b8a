using System.Numerics;
using System.Runtime.CompilerServices;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Time;
using BsnCloud.Evaluation;
using BsnCloud.Recognition;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Training.Learning;

/// <summary>One node of a trial at 50 Hz from time zero, resampled by the recognizer's own code.</summary>
internal sealed record NodeRecording(Trial Trial, Site Site, Vector3[] Samples)
{
    private const int SampleMs = 1000 / SampleTrack.RateHz;

    private static readonly ConditionalWeakTable<Trial, List<NodeRecording>> Cache = [];

    /// <summary>The nodes that are named after a placement.</summary>
    public static List<NodeRecording> Of(Trial trial) => Cache.GetValue(trial, Resample);

    private static List<NodeRecording> Resample(Trial trial)
    {
        var recorder = new Recorder();
        new TickDriver(BodyLayout.Default, recorder).Run(trial.Content.Frames, new Timeline());

        // The last tick reaches beyond the end of the trial.
        var length = (int)(trial.Content.DurationMs / SampleMs);
        var recordings = new List<NodeRecording>();
        foreach (var (node, samples) in recorder.Nodes)
        {
            if (node.Site is { } site)
            {
                recordings.Add(new NodeRecording(trial, site, [.. samples.Take(length)]));
            }
        }

        return recordings;
    }

    private sealed class Recorder : IStage
    {
        public Dictionary<NodeTrack, List<Vector3>> Nodes { get; } = [];

        public void OnTick(BodySignal signal, IRecognitionSink sink)
        {
            var tickStart = signal.Start;
            var samplesBefore = (int)(tickStart.MsSince(MeasuredTime.Zero) / SampleMs);
            foreach (var node in signal.Nodes.Where(node => node.Acceleration.IsPresent))
            {
                var samples = SamplesOf(node);
                var gap = samplesBefore - samples.Count;
                samples.AddRange(Enumerable.Repeat(node.Acceleration.TickMean, gap));
                foreach (var sample in node.Acceleration.Tick)
                {
                    samples.Add(sample.AsVector3());
                }
            }
        }

        private List<Vector3> SamplesOf(NodeTrack node)
        {
            if (!Nodes.TryGetValue(node, out var samples))
            {
                samples = [];
                Nodes[node] = samples;
            }

            return samples;
        }
    }
}
