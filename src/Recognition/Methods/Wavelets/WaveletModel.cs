using System.Numerics.Tensors;
using System.Text.Json;
using BsnCloud.Domain;
using BsnCloud.Domain.Postures;

namespace BsnCloud.Recognition.Methods.Wavelets;

internal sealed record WaveletExample(string Posture, float[] Features);

/// <summary>
/// The nearest <paramref name="K"/> examples vote. With each class's mean as its one example, that is the paper's classifier.
/// </summary>
internal sealed record WaveletModel(WaveletExample[] Examples, int K, int Version = 1)
{
    private const int MostNeighbours = 25;
    private const int ExamplesKeptAClass = 200;

    public static WaveletModel Read(byte[] data) => ModelJson.Read<WaveletModel>(data, model => model.Version);

    /// <param name="k">Null or zero for the nearest class mean.</param>
    public static WaveletModel Train(IEnumerable<WaveletExample> cycles, int? k)
    {
        var classes = cycles.GroupBy(cycle => cycle.Posture).Select(group => group.ToList()).ToList();
        return k switch
        {
            null or 0 => new([.. classes.Select(Mean)], 1),
            > 0 and <= MostNeighbours => new([.. classes.SelectMany(Thinned)], k.Value),
            _ => throw new InputException($"k must be from 1 to {MostNeighbours}, or 0 for the nearest class mean."),
        };

        static WaveletExample Mean(List<WaveletExample> all) =>
            new(all[0].Posture, [.. all[0].Features.Select((_, feature) => all.Average(cycle => cycle.Features[feature]))]);
        static IEnumerable<WaveletExample> Thinned(List<WaveletExample> all) =>
            all.Where((_, i) => i % (((all.Count - 1) / ExamplesKeptAClass) + 1) == 0);
    }

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, ModelJson.Options);

    /// <returns>The posture, and how much nearer it is than the nearest other: a half when equally near, one when exactly met.</returns>
    public (string Posture, float Confidence) Classify(float[] features)
    {
        var byDistance = Examples.Select(example =>
            (example.Posture, Distance: TensorPrimitives.Distance<float>(example.Features, features)))
            .OrderBy(example => example.Distance)
            .ToList();
        var (posture, nearest) = byDistance.Take(K).GroupBy(example => example.Posture).MaxBy(votes => votes.Count())!.First();
        var rival = byDistance.Find(example => example.Posture != posture).Distance;
        return (posture, rival > 0 ? rival / (nearest + rival) : 0.5f);
    }
}
