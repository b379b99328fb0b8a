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
    private const int ActivitySeconds = 50;

    /// <summary>In each round of the activities the person falls, in place of lying down.</summary>
    private const int RoundSeconds = 300;
    private const int FallSecond = 250;

    private static readonly string[] Activities =
        [Posture.Sitting, Posture.Standing, Posture.Walking, Posture.StairsUp, Posture.Running, Posture.Supine];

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
        var frames = Simulate("chest,waist,thigh")[..60];
        var tally = new Tally();
        Recognizer Running()
        {
            var running = new Recognizer(new RecognizerSettings());
            running.Advance([.. frames], frames[^1].End, tally);
            return running;
        }

        // The first one loads the models, which all share.
        Running();
        var before = GC.GetTotalMemory(forceFullCollection: true);
        var all = Enumerable.Range(0, subjects).Select(_ => Running()).ToList();
        var after = GC.GetTotalMemory(forceFullCollection: true);
        GC.KeepAlive(all);
        return (after - before) / subjects;
    }

    [GlobalSetup]
    public void SetUp()
    {
        frames = Simulate(Nodes);
        recognizer = new Recognizer(new RecognizerSettings());
    }

    [Benchmark(OperationsPerInvoke = Seconds)]
    public long SubjectSecond()
    {
        foreach (var frame in frames)
        {
            pending.Add(frame);
            recognizer.Advance(pending, frame.End, tally);
        }

        recognizer.Finish(pending, tally);
        recognizer.Rewind();
        return tally.Count;
    }

    private static List<Frame> Simulate(string nodes)
    {
        var person = new SimulatedPerson("", 1, nodes.Split(','));
        var frames = new List<Frame>();
        for (var second = 0; second < Seconds; second++)
        {
            if (second % RoundSeconds == FallSecond)
            {
                person.Fall();
            }
            else if (second % ActivitySeconds == 0)
            {
                person.Activity = Activities[second / ActivitySeconds % Activities.Length];
            }

            frames.Add(person.Next(MeasuredTime.Zero + TimeSpan.FromSeconds(second)));
        }

        return frames;
    }

    private sealed class Tally : IRecognitionSink
    {
        public long Count { get; private set; }

        public void OnPosture(LabelledSpan span) => Count++;

        public void OnBout(LabelledSpan span) => Count++;

        public void OnSteps(MeasuredTime at, int steps) => Count++;

        public void OnTrunk(MeasuredTime at, Vector3 up) => Count++;

        public void OnFall(Fall fall) => Count++;

        public void OnGotUp(MeasuredTime fallAt, MeasuredTime at) => Count++;
    }
}
