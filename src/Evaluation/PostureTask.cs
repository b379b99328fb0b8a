using System.Numerics;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;

namespace BsnCloud.Evaluation;

/// <summary>One way to score postures on a set.</summary>
/// <param name="Nodes">Null for all.</param>
/// <param name="Classes">Maps a label, true or decoded, to the class that is scored.</param>
public sealed record PostureTask(string Name, string Set, string[]? Nodes, Func<string, string> Classes)
{
    private const int BoutFrames = 20;

    /// <summary>For sets with one activity a file, on which a decoder that never changes its mind would score well.</summary>
    public bool Shuffled { get; init; }

    /// <summary>Each node is turned by a rotation that the decoder must find; the first five minutes are not scored.</summary>
    public bool Turned { get; init; }

    public long ScoredFromMs => Turned ? 300_000 : 0;

    /// <summary>A set that is not known by name is scored file by file, with all of its nodes.</summary>
    public static IEnumerable<PostureTask> For(string set) => set switch
    {
        "hapt" => [new("hapt, waist", set, null, AnySide)],
        "dsa" =>
        [
            new("dsa, chest + wrist + thigh", set, null, Plain) { Shuffled = true },
            new("dsa, chest + thigh", set, ["chest", "thigh"], Plain) { Shuffled = true },
            new("dsa, chest + thigh, turned", set, ["chest", "thigh"], label => Posture.IsAmbulating(label) && label != Posture.Running ? Posture.Walking : AnySide(label))
            {
                Shuffled = true,
                Turned = true,
            },
        ],
        "selfback" =>
            [new("selfback, thigh", set, null,
                label => Posture.IsLying(label) || Posture.IsSeated(label) ? "sitting/lying" : label) { Shuffled = true }],
        "arem" => [new("arem, links", set, null, AnySide) { Shuffled = true }],
        "ozdemir" => [new("ozdemir, labelled seconds", set, null, Plain)],
        "sisfall" => [],
        _ => [new(set, set, null, AnySide)],
    };

    /// <summary>Cuts the labelled recordings into 20 s bouts, and joins those in a seeded random order.</summary>
    public static LabelledFrames Shuffle(IEnumerable<LabelledFrames> recordings, Random random)
    {
        var bouts = recordings.SelectMany(recording => recording.Frames.Chunk(BoutFrames)
            .Select(frames =>
                (Frames: frames, recording.Labels.FirstOrDefault(
                    label => label.StartMs <= frames[0].StartMs && frames[^1].EndMs <= label.EndMs).Label)))
            .Where(bout => bout.Label is not null && bout.Frames.Length == BoutFrames)
            .ToArray();
        random.Shuffle(bouts);
        var (joined, labels) = (new List<Frame>(), new List<LabelledSpan>());
        foreach (var (frames, label) in bouts)
        {
            var startMs = labels.Count == 0 ? 0 : labels[^1].EndMs;
            joined.AddRange(frames.Select(frame => frame with { StartMs = frame.StartMs - frames[0].StartMs + startMs }));
            labels.Add(new LabelledSpan(startMs, joined[^1].EndMs, label, 1));
        }

        return new LabelledFrames(joined, labels);
    }

    public static Quaternion AnyRotation(Random random)
    {
        float Normal() => (float)(Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble()));
        return Quaternion.Normalize(new Quaternion(Normal(), Normal(), Normal(), Normal()));
    }

    public static LabelledFrames Turn(LabelledFrames recording, Random random)
    {
        var rotations = recording.Frames.SelectMany(frame => frame.Nodes).Select(node => node.Node).Distinct()
            .ToDictionary(node => node, _ => AnyRotation(random));
        NodeSignal Turned(NodeSignal node)
        {
            if (node.Acceleration is not var (x, y, z))
            {
                return node;
            }

            var turned = x.Select((_, i) => x[i] == Sample.Missing
                ? new Vector3(float.NaN)
                : Vector3.Transform(new(x[i], y[i], z[i]), rotations[node.Node])).ToList();
            short[] Axis(int axis) => [.. turned.Select(sample => Sample.Quantize(sample[axis]))];
            return node with { Acceleration = new Triaxial(Axis(0), Axis(1), Axis(2)) };
        }

        return recording with { Frames = [.. recording.Frames.Select(frame => frame with { Nodes = [.. frame.Nodes.Select(Turned)] })] };
    }

    /// <summary>What is decoded of one person's trials.</summary>
    public IEnumerable<LabelledFrames> Recordings(IReadOnlyList<Trial> trials)
    {
        var random = new Random(trials[0].Person.Aggregate(17, (hash, letter) => unchecked((hash * 31) + letter)));
        var recordings = trials.Select(trial => trial.Content.Keeping(Nodes)).Where(recording => recording.Labels.Count > 0);
        return (Shuffled ? [Shuffle(recordings, random)] : recordings).Select(recording => Turned ? Turn(recording, random) : recording);
    }

    private static string Plain(string label) => label == Posture.Reclining ? Posture.Sitting : label;

    private static string AnySide(string label) => Posture.IsLying(label) ? Posture.Lying : Plain(label);
}
