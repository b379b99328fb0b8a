using System.Numerics.Tensors;
using System.Text.Json;
using BsnCloud.Domain;
using BsnCloud.Domain.Postures;

namespace BsnCloud.Recognition.Methods.Wavelets;

internal sealed record WaveletExample(string Posture, float[] Features);

/// <param name="Confidence">How much nearer the posture is than the nearest other: a half when equally near, one when met.</param>
internal readonly record struct WaveletVerdict(string Posture, float Confidence);

/// <summary>
/// The nearest <paramref name="K"/> examples vote. With each class's mean as its one example, that is the paper's classifier.
/// </summary>
internal sealed record WaveletModel(WaveletExample[] Examples, int K, int Version = 1)
{
    private const int MostNeighbours = 25;
    private const int ExamplesKeptAClass = 200;
    private const float Undecided = 0.5f;

    public static WaveletModel Read(byte[] data) => ModelJson.Read<WaveletModel>(data, model => model.Version);

    /// <param name="k">Null or zero for the nearest class mean.</param>
    public static WaveletModel Train(IEnumerable<WaveletExample> cycles, int? k)
    {
        if (k is < 0 or > MostNeighbours)
        {
            throw new InputException($"k must be from 1 to {MostNeighbours}, or 0 for the nearest class mean.");
        }

        var classes = cycles.GroupBy(cycle => cycle.Posture).Select(group => group.ToList());
        if (k is null or 0)
        {
            return new WaveletModel([.. classes.Select(ClassMean)], K: 1);
        }

        return new WaveletModel([.. classes.SelectMany(Thinned)], k.Value);
    }

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, ModelJson.Options);

    public WaveletVerdict Classify(float[] features)
    {
        var neighbours = Examples.Select(example => new Neighbour(example.Posture, TensorPrimitives.Distance(example.Features, features)));
        var nearestFirst = neighbours.OrderBy(neighbour => neighbour.Distance).ToList();

        // The sort is stable, so a tied vote goes to the posture with the nearest example.
        var votes = nearestFirst.Take(K).GroupBy(neighbour => neighbour.Posture);
        var winningVotes = votes.OrderByDescending(forPosture => forPosture.Count()).First();
        var winner = winningVotes.First();

        // A model of one posture has no rival, which reads as a distance of zero.
        var rival = nearestFirst.Find(neighbour => neighbour.Posture != winner.Posture);
        var confidence = rival.Distance > 0 ? rival.Distance / (winner.Distance + rival.Distance) : Undecided;
        return new WaveletVerdict(winner.Posture, confidence);
    }

    private static WaveletExample ClassMean(List<WaveletExample> cycles)
    {
        var mean = new float[cycles[0].Features.Length];
        for (var feature = 0; feature < mean.Length; feature++)
        {
            mean[feature] = cycles.Average(cycle => cycle.Features[feature]);
        }

        return new WaveletExample(cycles[0].Posture, mean);
    }

    private static IEnumerable<WaveletExample> Thinned(List<WaveletExample> cycles)
    {
        var keepEvery = ((cycles.Count - 1) / ExamplesKeptAClass) + 1;
        return cycles.Where((_, i) => i % keepEvery == 0);
    }

    private readonly record struct Neighbour(string Posture, float Distance);
}
