using BsnCloud.Evaluation;
using BsnCloud.Recognition;

namespace BsnCloud.Training;

/// <summary>Scores each person with models that were trained without them.</summary>
internal static class CrossValidation
{
    public static void Run(IReadOnlyList<Trial> corpus, TrainingPlan plan, int folds, string? cache)
    {
        var foldOf = corpus.GroupBy(trial => trial.Set)
            .SelectMany(set =>
                set.Select(trial => (trial.Set, trial.Person)).Distinct().Order().Select((person, index) => (person, Fold: index % folds)))
            .ToDictionary(pair => pair.person, pair => pair.Fold);
        var root = cache ?? Directory.CreateTempSubdirectory("bsn-folds").FullName;
        var evaluator = new Evaluator
        {
            ScoresFalls = plan.Includes(ModelSet.FallFile),
            ScoresPostures = plan.Only is not [var single] || !ModelSet.FallFile.StartsWith(single, StringComparison.Ordinal),
        };
        if (plan.Only.Length > 0)
        {
            Console.WriteLine(
                "The other models are the shipped ones, which have seen these people: only rows that do not use them are fair.\n");
        }

        // One fold is for leaving whole sets out: train once, and score those.
        for (var fold = 0; fold < folds; fold++)
        {
            var folder = Path.Combine(root, $"fold-{fold}");
            var held = corpus.Where(trial => folds == 1
                ? plan.Without.Contains(trial.Set)
                : foldOf[(trial.Set, trial.Person)] == fold).ToList();
            plan.Write(corpus.Except(held), folder, keepExisting: true);
            evaluator.Run(held.Where(trial => trial.Set != "arem"), new RecognizerSettings { Models = ModelSet.InFolder(folder) });
        }

        EvaluationReport.Write(evaluator, Console.Out);
        foreach (var score in evaluator.Falls.Where(score => score.Errors.Any()))
        {
            Console.WriteLine(
                $"Errors on {score.Name}: {string.Join(", ", score.Errors.Select(trial => $"{trial.Person}/{trial.Activity}").Order(StringComparer.Ordinal))}");
        }

        if (cache is null)
        {
            Directory.Delete(root, recursive: true);
        }
    }
}
