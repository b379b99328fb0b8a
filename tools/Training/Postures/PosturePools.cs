using System.Numerics;
using BsnCloud.Domain.Body;
using BsnCloud.Evaluation;
using BsnCloud.Recognition.Postures;
using BsnCloud.Recognition.Signals;
using BsnCloud.Training.Learning;

namespace BsnCloud.Training.Postures;

/// <summary>The labelled ticks, in a pool for each set, placement and label, so that each can be drawn from evenly.</summary>
internal static class PosturePools
{
    private const int TicksBeforeScored = PostureNetwork.Ticks - PostureNetwork.LookAheadTicks - 1;

    private static readonly string[] Sets = [SetName.Hapt, SetName.Dsa, SetName.SelfBack, SetName.SisFall];

    /// <summary>A pool stands in the list as many times as it weighs.</summary>
    public static List<List<LabelledTick>> Of(IEnumerable<Trial> trials, Func<Site, bool> isWanted)
    {
        var nodes = trials.Where(trial => Sets.Contains(trial.Set)).SelectMany(NodeRecording.Of).Where(node => isWanted(node.Site));
        var wearers = nodes.GroupBy(node => (node.Trial.Set, node.Trial.Person, node.Site)).Select(WearerOf);
        var pools = wearers.SelectMany(wearer => wearer.Ticks).GroupBy(tick => (tick.Set, tick.Node.Site, tick.States));
        return [.. pools.SelectMany(pool => Enumerable.Repeat(pool.ToList(), WeightOf(pool.First())))];
    }

    /// <summary>Sets that tell the hard classes apart weigh most.</summary>
    private static int WeightOf(LabelledTick sample) => (sample.Set, sample.States) switch
    {
        (SetName.Hapt, _) when sample.States.OnlyState() is null => 1,
        (SetName.SisFall, StateSet.Walking) => 3,
        (SetName.SisFall, _) => 2,
        (SetName.Dsa, StateSet.Walking) => 6,
        (SetName.Dsa, StateSet.StairsUp or StateSet.StairsDown) => 4,
        (SetName.Dsa, _) => 2,
        (_, StateSet.Walking) => 10,
        (_, StateSet.StairsUp or StateSet.StairsDown) => 8,
        (_, StateSet.Lying) => 3,
        _ when sample.Node.Site == Site.Thigh => 3,
        _ => 6,
    };

    private static Wearer WearerOf(IEnumerable<NodeRecording> recordings)
    {
        var wearer = new Wearer();
        foreach (var node in recordings)
        {
            AddTicks(node, wearer);
        }

        return wearer;
    }

    private static void AddTicks(NodeRecording node, Wearer wearer)
    {
        var means = node.Samples.Chunk(SampleTrack.PerTick).Select(tick => Augmentation.Mean(tick)).ToArray();
        var labels = new TickLabels(node);
        var memory = new TiltMemory();
        for (var tick = 0; tick < means.Length; tick++)
        {
            var window = WindowAround(tick, means);
            var gravity = PostureNetwork.CentreOf(window);
            var states = labels.StatesAt(tick);
            if (states != StateSet.None)
            {
                wearer.Add(new LabelledTick(node, tick, states, memory.OtherRest(gravity), wearer), gravity);
            }

            memory.NoteRest(window);
        }
    }

    private static Vector3[] WindowAround(int tick, Vector3[] means)
    {
        var ticks = Enumerable.Range(tick - TicksBeforeScored, PostureNetwork.Ticks);
        return [.. ticks.Select(at => means[Math.Clamp(at, 0, means.Length - 1)])];
    }
}
