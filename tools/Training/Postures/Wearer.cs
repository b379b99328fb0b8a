using System.Numerics;
using BsnCloud.Recognition.Postures;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Training.Postures;

/// <summary>One person's labelled ticks from one placement.</summary>
internal sealed class Wearer
{
    private readonly Vector3[] gravitySums = new Vector3[PostureNetwork.States];

    public List<LabelledTick> Ticks { get; } = [];

    /// <summary>The mean direction of gravity; zero for a state that they were not seen in.</summary>
    public Vector3 DirectionIn(State state) => gravitySums[(int)state].Unit();

    public void Add(LabelledTick tick, Vector3 gravity)
    {
        Ticks.Add(tick);
        if (tick.States.OnlyState() is { } state)
        {
            gravitySums[(int)state] += gravity;
        }
    }
}
