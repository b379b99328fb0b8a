using BsnCloud.Domain.Postures;
using BsnCloud.Evaluation;
using BsnCloud.Recognition.Methods.Wavelets;

namespace BsnCloud.Training.Papers;

/// <summary>
/// Per person: trained on up to ten cycles from the first half of each recording, tested on the cycles of the second half.
/// </summary>
internal static class WaveletExperiment
{
    private static readonly string[] Postures = [Posture.Sitting, Posture.Standing, Posture.Walking, Posture.StairsUp, Posture.StairsDown];
    private static readonly int[] Neighbours = [0, 1, 3];

    public static void Run(List<List<Trial>> people)
    {
        static List<WaveletExample> Cycles(List<Trial> trials, bool second) =>
            [.. trials.SelectMany(trial => TrainingPlan.Observe(trial.Content.Half(second)).Cycles()).Select(cycle => cycle.Example)
                .Where(cycle => Postures.Contains(cycle.Posture))];
        var split = people.ConvertAll(trials => (
            Training: Cycles(trials, second: false).GroupBy(cycle => cycle.Posture)
                .SelectMany(all => all.Where((_, i) => i % (((all.Count() - 1) / 10) + 1) == 0)).ToList(),
            Test: Cycles(trials, second: true)));
        Experiments.Table(["Wavelet, real: selfback", .. Postures, "Mean"], Neighbours.Select(k =>
        {
            var results = split.SelectMany(person => WaveletModel.Train(person.Training, k) is var model
                ? person.Test.Select(cycle => (cycle.Posture, Right: model.Classify(cycle.Features).Posture == cycle.Posture)) : [])
                    .ToLookup(result => result.Posture);
            var rates = Array.ConvertAll(Postures, posture => results[posture].Average(result => result.Right ? 1.0 : 0));
            return rates.Append(rates.Average()).Select(EvaluationReport.Percent)
                .Prepend(k == 0 ? "Nearest class mean" : $"{k} nearest").ToArray();
        }));
    }
}
