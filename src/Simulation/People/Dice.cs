using System.Numerics;

namespace BsnCloud.Simulation.People;

/// <summary>SplitMix64. Unlike a seeded <see cref="Random"/> it is quick, and the same in every release of .NET.</summary>
internal sealed class Dice(int seed)
{
    /// <summary>As many as a float holds exactly.</summary>
    private const int FractionBits = 24;

    // Of the sum of three 7-bit numbers.
    private const float SumMean = 190.5f;
    private const float SumDeviation = 64;

    // The multiplier spreads neighbouring seeds far apart.
    private ulong state = (ulong)seed * 0xD1342543DE82EF95;

    public float Between(float least, float most)
    {
        var steps = Next() >> (64 - FractionBits);
        return least + ((most - least) * steps / (1 << FractionBits));
    }

    public float Within(float reach) => Between(-reach, reach);

    /// <summary>Three independent bell-shaped values with a deviation of 1, each the sum of three 7-bit numbers.</summary>
    public Vector3 Noise()
    {
        var bits = Next();
        var sums = new Vector3(SumOfThree(bits), SumOfThree(bits >> 21), SumOfThree(bits >> 42));
        return (sums - new Vector3(SumMean)) / SumDeviation;
    }

    private static int SumOfThree(ulong bits) => (int)((bits & 127) + ((bits >> 7) & 127) + ((bits >> 14) & 127));

    private ulong Next()
    {
        state += 0x9E3779B97F4A7C15;
        var bits = state;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
