using BsnCloud.Evaluation;
using BsnCloud.Recognition;

namespace BsnCloud.Training;

/// <summary>Scores each person with models that were trained without them.</summary>
internal sealed class CrossValidation(ModelTrainer trainer, TrainingPlan plan, int folds)
{
    /// <param name="cache">A folder that keeps each fold's models; null for a temporary one.</param>
    public void Run(IReadOnlyList<Trial> corpus, string? cache)
    {
        var root = cache ?? Directory.CreateTempSubdirectory("bsn-folds").FullName;
        var evaluator = new Evaluator
        {
            ScoresFalls = plan.Includes(ModelSet.FallFile),
            ScoresPostures = !plan.IncludesOnly(ModelSet.FallFile),
        };
        if (plan.Only.Length > 0)
        {
            Console.WriteLine(
                "The other models are the shipped ones, which have seen these people: only rows that do not use them are fair.\n");
        }

        for (var fold = 0; fold < folds; fold++)
        {
            var folder = Path.Combine(root, $"fold-{fold}");
            var heldOut = HeldOut(corpus, fold);
            trainer.Write(plan, corpus.Except(heldOut), folder, keepExisting: true);

            // That set has only links, which the default decoder does not read.
            var scored = heldOut.FindAll(trial => trial.Set != SetName.Arem);
            evaluator.Run(scored, new RecognizerSettings { Models = ModelFolder.Open(folder) });
        }

        Report(evaluator);
        if (cache is null)
        {
            Directory.Delete(root, recursive: true);
        }
    }

    private static void Report(Evaluator evaluator)
    {
        EvaluationReport.Write(evaluator, Console.Out);
        foreach (var score in evaluator.Falls.Where(score => score.Errors.Any()))
        {
            var trials = score.Errors.Select(trial => $"{trial.Person}/{trial.Activity}").Order(StringComparer.Ordinal);
            Console.WriteLine($"Errors on {score.Name}: {string.Join(", ", trials)}");
        }
    }

    private List<Trial> HeldOut(IReadOnlyList<Trial> corpus, int fold)
    {
        // One fold is for leaving whole sets out: train once, and score those.
        if (folds == 1)
        {
            return [.. corpus.Where(trial => plan.Without.Contains(trial.Set))];
        }

        // Each set's people are dealt to the folds in the order of their names.
        var peopleOf = corpus.GroupBy(trial => trial.Set, trial => trial.Person)
            .ToDictionary(set => set.Key, set => set.Distinct().Order().ToList());
        return [.. corpus.Where(trial => peopleOf[trial.Set].IndexOf(trial.Person) % folds == fold)];
    }
}
