using System.Numerics;
using BenchmarkDotNet.Attributes;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition;
using BsnCloud.Simulation.People;

namespace BsnCloud.Benchmarks;

/// <summary>
/// One operation is one subject-second, from samples to alerts: three nodes at 50 Hz on a simulated person who rests, walks, runs and
/// falls.
/// </summary>
[MemoryDiagnoser]
public class RecognizerBenchmark
{
    private const int Seconds = 600;

    private readonly List<Frame> pending = [];
    private readonly Tally tally = new();
    private List<Frame> frames = [];
    private Recognizer recognizer = new(new RecognizerSettings());

    /// <summary>With a wrist node the default decoder runs two networks; without, three.</summary>
    [Params("chest,wrist,thigh", "chest,waist,thigh")]
    public string Nodes { get; set; } = "";

    public static long StateBytes()
    {
        const int subjects = 1000;
        var (frames, tally) = (Simulate("chest,waist,thigh")[..60], new Tally());
        Recognizer Running()
        {
            var running = new Recognizer(new RecognizerSettings());
            running.Advance([.. frames], frames[^1].EndMs, tally);
            return running;
        }

        Running();
        var before = GC.GetTotalMemory(forceFullCollection: true);
        var all = Enumerable.Range(0, subjects).Select(_ => Running()).ToList();
        var after = GC.GetTotalMemory(forceFullCollection: true);
        GC.KeepAlive(all);
        return (after - before) / subjects;
    }

    [GlobalSetup]
    public void SetUp() => (frames, recognizer) = (Simulate(Nodes), new Recognizer(new RecognizerSettings()));

    [Benchmark(OperationsPerInvoke = Seconds)]
    public long SubjectSecond()
    {
        foreach (var frame in frames)
        {
            pending.Add(frame);
            recognizer.Advance(pending, frame.EndMs, tally);
        }

        recognizer.Finish(pending, tally);
        recognizer.Rewind();
        return tally.Count;
    }

    private static List<Frame> Simulate(string nodes)
    {
        string[] activities = [Posture.Sitting, Posture.Standing, Posture.Walking, Posture.StairsUp, Posture.Running, Posture.Supine];
        var person = new SimulatedPerson("", 1, nodes.Split(','));
        return [.. Enumerable.Range(0, Seconds).Select(second =>
        {
            if (second % 300 == 250)
            {
                person.Fall();
            }
            else if (second % 50 == 0)
            {
                person.Activity = activities[second / 50 % activities.Length];
            }

            return person.Next(second * 1000L);
        })];
    }

    private sealed class Tally : IRecognitionSink
    {
        public long Count { get; private set; }

        public void OnPosture(LabelledSpan span) => Count++;

        public void OnBout(LabelledSpan span) => Count++;

        public void OnSteps(MeasuredTime atMs, int steps) => Count++;

        public void OnTrunk(MeasuredTime atMs, Vector3 up) => Count++;

        public void OnFall(Fall fall) => Count++;

        public void OnGotUp(MeasuredTime fallAtMs, MeasuredTime atMs) => Count++;
    }
}
