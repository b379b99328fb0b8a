using System.Numerics;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Postures;
using BsnCloud.Evaluation;
using BsnCloud.Recognition.Postures;
using BsnCloud.Recognition.Signals;
using BsnCloud.Training.Learning;

namespace BsnCloud.Training.Postures;

/// <summary>One person's labelled ticks from one placement.</summary>
internal sealed class Wearer
{
    public List<LabelledTick> Ticks { get; } = [];

    /// <summary>The mean direction in each state that they were seen in; zero for the others.</summary>
    public Vector3[] Directions { get; } = new Vector3[PostureNetwork.States];

    public Vector3 this[State state] => Directions[(int)state].Unit();
}

/// <param name="States">Those that would be right, as bits.</param>
/// <param name="OtherRest">What <see cref="TiltMemory"/> held at this tick of the recording.</param>
internal sealed record LabelledTick(NodeRecording Node, int Tick, int States, Vector3 OtherRest, Wearer Wearer);

/// <summary>The labelled ticks, in a pool for each set, placement and label, so that each can be drawn from evenly.</summary>
internal static class PosturePools
{
    public const int Standing = 1 << (int)State.Standing;
    public const int Sitting = 1 << (int)State.Sitting;
    public const int Lying = 1 << (int)State.Lying;
    public const int Resting = Standing | Sitting | Lying;
    public const int Walking = 1 << (int)State.Walking;
    public const int AnyWalk = Walking | (1 << (int)State.StairsUp) | (1 << (int)State.StairsDown);

    public static List<List<LabelledTick>> Of(IEnumerable<Trial> trials, Func<Site, bool> wanted)
    {
        var nodes = trials.Where(trial => trial.Set is "hapt" or "dsa" or "selfback" or "sisfall").SelectMany(NodeRecording.Of)
            .Where(node => wanted(node.Site));
        var ticks = new List<LabelledTick>();
        foreach (var person in nodes.GroupBy(node => (node.Trial.Set, node.Trial.Person, node.Site)))
        {
            var wearer = new Wearer();
            wearer.Ticks.AddRange(person.SelectMany(node => TicksOf(node, wearer)));
            ticks.AddRange(wearer.Ticks);
        }

        return [.. ticks.GroupBy(tick => (tick.Node.Trial.Set, tick.Node.Site, tick.States)).Select(pool => pool.ToList())];
    }

    private static IEnumerable<LabelledTick> TicksOf(NodeRecording node, Wearer wearer)
    {
        var means = node.Samples.Chunk(SampleTrack.PerTick).Select(tick => Augmentation.Mean(tick)).ToArray();
        var memory = new TiltMemory();
        var impact = node.Trial.IsFall ? node.Samples.Index().MaxBy(sample => sample.Item.Length()).Index / SampleTrack.PerTick : 0;
        for (var tick = 0; tick < means.Length; tick++)
        {
            Vector3[] window =
                [.. Enumerable.Range(tick - 2, PostureNetwork.Ticks).Select(at => means[Math.Clamp(at, 0, means.Length - 1)])];
            var gravity = PostureNetwork.CentreOf(window);
            var states = node.Trial.IsFall ? (tick >= impact && tick < impact + 4 ? Resting : 0) : StatesOf(node, tick);
            if (states != 0)
            {
                wearer.Directions[BitOperations.Log2((uint)states)] += BitOperations.IsPow2(states) ? gravity : default;
                yield return new LabelledTick(node, tick, states, memory.OtherRest(gravity), wearer);
            }

            memory.NoteRest(window);
        }
    }

    private static int StatesOf(NodeRecording node, int tick)
    {
        var (labels, middleMs) = (node.Trial.Content.Labels, (tick * BodySignal.TickMs) + (BodySignal.TickMs / 2));
        var at = labels.Index().FirstOrDefault(label => label.Item.StartMs <= middleMs && middleMs < label.Item.EndMs);
        if (at.Item.Label == "transition")
        {
            // Either end of it will do, and no gait.
            return (StatesOf(labels.ElementAtOrDefault(at.Index - 1).Label) | StatesOf(
                labels.ElementAtOrDefault(at.Index + 1).Label)) is var ends
                && (ends & ~Resting) == 0 && !BitOperations.IsPow2(ends) ? ends : Resting;
        }

        // These trials have no labels, but their names rule out walking: sitting down and getting up, lying down, bending.
        return at.Item.Label is not null ? StatesOf(at.Item.Label) : (node.Trial.Set, node.Trial.Activity) switch
        {
            ("sisfall", "D07" or "D08" or "D09" or "D10" or "D11" or "D15" or "D16") => Standing | Sitting,
            ("sisfall", "D12" or "D13" or "D14") => Resting,
            _ => 0,
        };
    }

    private static int StatesOf(string? label) => label switch
    {
        Posture.Standing => Standing,
        Posture.Sitting => Sitting,
        Posture.Walking => Walking,
        Posture.StairsUp => 1 << (int)State.StairsUp,
        Posture.StairsDown => 1 << (int)State.StairsDown,
        Posture.Running => 1 << (int)State.Running,
        _ => Posture.IsLying(label) ? Lying : 0,
    };
}
