using System.Numerics;

namespace BsnCloud.Training.Learning;

/// <summary>A model is trained from one generator, so a change to the order or the number of draws changes the model.</summary>
internal static class RandomDraws
{
    public static float Between(this Random random, double least, double most) => (float)double.Lerp(least, most, random.NextDouble());

    public static bool Chance(this Random random, double probability) => random.NextDouble() < probability;

    /// <summary>A sum of three uniform numbers: near enough to normal, and much quicker.</summary>
    public static float Normal(this Random random) => 2 * (random.NextSingle() + random.NextSingle() + random.NextSingle() - 1.5f);

    public static Vector3 NormalVector(this Random random) => new(random.Normal(), random.Normal(), random.Normal());

    /// <summary>Each axis from -0.5 to 0.5.</summary>
    public static Vector3 UniformVector(this Random random) =>
        new(random.NextSingle() - 0.5f, random.NextSingle() - 0.5f, random.NextSingle() - 0.5f);

    public static T Pick<T>(this Random random, IReadOnlyList<T> items) => items[random.Next(items.Count)];
}
