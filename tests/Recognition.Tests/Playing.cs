using System.Numerics;
using BsnCloud.Domain;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;

namespace BsnCloud.Recognition.Tests;

/// <summary>Plays frames to a recognizer as the service does, through a checkpoint after each part.</summary>
internal sealed class Playing(RecognizerSettings? first = null)
{
    private RecognizerSettings settings = first ?? new RecognizerSettings();

    public Recognizer Recognizer { get; private set; } = new(first ?? new RecognizerSettings());

    public Timeline Timeline { get; } = new();

    public List<Frame> Pending { get; } = [];

    public byte[] State => StoredFormat.Write(Recognizer, (writer, recognizer) => recognizer.Save(writer));

    /// <summary>One node's frames at 50 Hz, from its reading in g at each second, with a sensor's noise.</summary>
    public static List<Frame> Drawn(string node, int fromSecond, int toSecond, Func<float, Vector3> reading)
    {
        var random = new Random(fromSecond);
        short Noisy(float g) => (short)MathF.Round((g * 1000) + random.Next(-6, 7));

        var frames = new List<Frame>();
        for (var second = fromSecond; second < toSecond; second++)
        {
            var samples = Enumerable.Range(0, 50).Select(i => reading(second + (i / 50f))).ToList();
            var axes = new Triaxial(
                [.. samples.Select(g => Noisy(g.X))], [.. samples.Select(g => Noisy(g.Y))], [.. samples.Select(g => Noisy(g.Z))]);
            frames.Add(new Frame("a", Acting.Second(second), 50, [new NodeSignal(node) { Acceleration = axes }], []));
        }

        return frames;
    }

    public static List<Frame> Until(IEnumerable<Frame> frames, MeasuredTime end) =>
    [
        .. frames.Where(frame => frame.Start < end)
            .Select(frame => frame.End <= end ? frame : frame.Slice(0, (int)Math.Ceiling(end.MsSince(frame.Start) * frame.RateHz / 1000))),
    ];

    public static IEnumerable<Frame> Only(string node, IEnumerable<Frame> frames) =>
        frames.Select(frame => frame with { Nodes = [.. frame.Nodes.Where(sent => sent.Node == node)] });

    public IReadOnlyList<NodeFault> FaultsOf(string node) => Recognizer.FaultsOf(node);

    public Playing Play(IEnumerable<Frame> frames)
    {
        foreach (var frame in frames.OrderBy(frame => frame.Start))
        {
            Recognizer.Advance(Pending, frame.Start, Timeline);
            Pending.Add(frame);
        }

        using var saved = new BinaryReader(new MemoryStream(State));
        Recognizer = new Recognizer(settings);
        Recognizer.Restore(saved);
        return this;
    }

    public Playing ChangeTo(RecognizerSettings changed)
    {
        var old = Recognizer;
        settings = changed;
        Recognizer = new Recognizer(changed);
        Recognizer.TakeOverFrom(old, Timeline);
        return Play([]);
    }

    public Timeline Finish()
    {
        Recognizer.Finish(Pending, Timeline);
        return Timeline;
    }
}
