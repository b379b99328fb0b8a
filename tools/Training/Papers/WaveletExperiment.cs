using BsnCloud.Domain.Postures;
using BsnCloud.Evaluation;
using BsnCloud.Recognition.Methods.Wavelets;
using static BsnCloud.Evaluation.MarkdownTable;

namespace BsnCloud.Training.Papers;

/// <summary>
/// Per person: trained on up to ten cycles from the first half of each recording, tested on the cycles of the second half.
/// </summary>
internal static class WaveletExperiment
{
    private const int MostCyclesAPosture = 10;

    private static readonly string[] Postures = [Posture.Sitting, Posture.Standing, Posture.Walking, Posture.StairsUp, Posture.StairsDown];

    /// <summary>Zero stands for the nearest class mean.</summary>
    private static readonly int[] Neighbours = [0, 1, 3];

    public static void Run(List<List<Trial>> trialsByPerson)
    {
        var people = trialsByPerson.ConvertAll(Split);
        Write(Console.Out, ["Wavelet, real: selfback", .. Postures, "Mean"], Neighbours.Select(neighbours => Row(people, neighbours)));
    }

    private static Person Split(List<Trial> trials)
    {
        var early = CyclesOf(trials.Select(trial => trial.Content.FirstHalf()));
        var late = CyclesOf(trials.Select(trial => trial.Content.SecondHalf()));
        var training = early.GroupBy(cycle => cycle.Posture).SelectMany(posture => EvenlySpaced([.. posture]));
        return new Person([.. training], late);
    }

    private static List<WaveletExample> CyclesOf(IEnumerable<LabelledFrames> recordings)
    {
        var examples = recordings.SelectMany(recording => recording.Observe().Cycles()).Select(cycle => cycle.Example);
        return [.. examples.Where(example => Postures.Contains(example.Posture))];
    }

    private static IEnumerable<WaveletExample> EvenlySpaced(List<WaveletExample> cycles)
    {
        var stride = (int)Math.Ceiling((double)cycles.Count / MostCyclesAPosture);
        return cycles.Where((_, index) => index % stride == 0);
    }

    private static string[] Row(List<Person> people, int neighbours)
    {
        var results = new List<Result>();
        foreach (var person in people)
        {
            var model = WaveletModel.Train(person.Training, neighbours);
            results.AddRange(person.Test.Select(cycle => new Result(cycle.Posture, model.Classify(cycle.Features).Posture)));
        }

        var byTruth = results.ToLookup(result => result.Truth);
        var shares = Array.ConvertAll(Postures, posture => byTruth[posture].ShareThat(result => result.Decoded == posture));
        var name = neighbours == 0 ? "Nearest class mean" : $"{neighbours} nearest";
        return [name, .. shares.Select(Percent), Percent(shares.Average())];
    }

    private sealed record Person(List<WaveletExample> Training, List<WaveletExample> Test);

    private sealed record Result(string Truth, string Decoded);
}
