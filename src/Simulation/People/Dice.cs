using System.Numerics;

namespace BsnCloud.Simulation.People;

/// <summary>SplitMix64. Unlike a seeded <see cref="Random"/> it is quick, and the same in every release of .NET.</summary>
internal sealed class Dice(int seed)
{
    private ulong state = (ulong)seed * 0xD1342543DE82EF95;

    public float Between(float least, float most) => least + ((most - least) * (Next() >> 40) / (1 << 24));

    public float Within(float reach) => Between(-reach, reach);

    /// <summary>Three independent bell-shaped values with a deviation of 1, each the sum of three 7-bit numbers.</summary>
    public Vector3 Noise()
    {
        static int Sum(ulong bits) => (int)((bits & 127) + ((bits >> 7) & 127) + ((bits >> 14) & 127));
        var bits = Next();
        return (new Vector3(Sum(bits), Sum(bits >> 21), Sum(bits >> 42)) - new Vector3(190.5f)) / 64;
    }

    private ulong Next()
    {
        var bits = state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
