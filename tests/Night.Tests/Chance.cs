using BsnCloud.Simulation.People;

namespace BsnCloud.Night.Tests;

/// <summary>Every choice of a night, from its seed.</summary>
internal sealed class Chance(int seed)
{
    private readonly Dice dice = new(seed);

    public double Between(double least, double most) => dice.Between((float)least, (float)most);

    public bool Of(double probability) => Between(0, 1) < probability;

    /// <summary>From 0 to one less than <paramref name="count"/>.</summary>
    public int Below(int count) => Math.Min(count - 1, (int)Between(0, count));

    public TimeSpan Seconds(double least, double most) => FromMilliseconds((long)(1000 * Between(least, most)));

    public T Pick<T>(params IReadOnlyList<T> choices) => choices[Below(choices.Count)];

    /// <summary>For a part whose number of draws must not change what the others draw.</summary>
    public Chance Fork() => new(NextSeed());

    public int NextSeed() => Below(1 << 24);
}
