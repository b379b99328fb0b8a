using BsnCloud.Recognition.Hmm;
using static BsnCloud.Recognition.Postures.PostureNetwork;

namespace BsnCloud.Recognition.Postures;

/// <summary>How the default decoder's states follow one another, from tick to tick. A person may start in any.</summary>
internal static class PostureChain
{
    private const double Change = 0.004;

    /// <summary>Gaits look alike, so going from one to another takes more evidence.</summary>
    private const double ChangeOfGait = 0.001;

    public static MarkovChain Chain { get; } = Build();

    private static MarkovChain Build()
    {
        var transitions = new double[States * States];
        foreach (var from in Enum.GetValues<State>())
        {
            var row = transitions.AsSpan((int)from * States, States);
            var leaving = 0.0;
            foreach (var to in Enum.GetValues<State>().Where(state => state != from))
            {
                row[(int)to] = IsGait(from) && IsGait(to) ? ChangeOfGait : Change;
                leaving += row[(int)to];
            }

            row[(int)from] = 1 - leaving;
        }

        return MarkovChain.StartingAnywhere(States, transitions);
    }

    private static bool IsGait(State state) => state >= State.Walking;
}
