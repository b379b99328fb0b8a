using BsnCloud.Domain;
using BsnCloud.Domain.Postures;
using BsnCloud.Evaluation;
using BsnCloud.Recognition;
using BsnCloud.Recognition.Methods.Layered;
using BsnCloud.Recognition.Methods.Personal;

namespace BsnCloud.Training.Papers;

/// <summary>
/// Every decoder on the same shuffled bouts, as lie, sit, stand, walk and run. Models that have seen a person are trained again without
/// them.
/// </summary>
internal static class Comparison
{
    private const int Folds = 3;

    public static void Run(List<List<Trial>> people)
    {
        var scores = DecoderName.All.ToDictionary(
            decoder => decoder, decoder => (Shipped: new PostureScore(decoder), Own: new PostureScore(decoder)));
        var folder = Directory.CreateTempSubdirectory("bsn-comparison");
        foreach (var fold in people.Index().GroupBy(person => person.Index % Folds, person => person.Item))
        {
            new TrainingPlan(1, [], ["trunk.", "thigh.", "layered"])
                .Write(people.Except(fold).SelectMany(trials => trials), folder.FullName, keepExisting: false);
            var models = ModelSet.InFolder(folder.FullName);
            foreach (var (trials, decoder) in fold.SelectMany(trials => DecoderName.All.Select(decoder => (trials, decoder))))
            {
                LabelledFrames Bouts(bool second) => PostureTask.Shuffle(trials.Select(trial => trial.Content.Half(second)), new Random(1));
                var (settings, practice, test) = (new RecognizerSettings { Decoder = decoder, Models = models }, Bouts(second: false),
                    Bouts(second: true));
                scores[decoder].Shipped.Add(test, settings, ClassOf);
                if (OwnModel(settings, practice) is { } own)
                {
                    scores[decoder].Own.Add(test, settings with { Model = own }, ClassOf);
                }
            }
        }

        folder.Delete(recursive: true);
        Experiments.Table(["All decoders, real: dsa's second halves", "Not trained on the person", "Trained on their first halves"],
            scores.Select(pair =>
            new[] { pair.Key, EvaluationReport.Percent(pair.Value.Shipped.Accuracy), EvaluationReport.Percent(pair.Value.Own.Accuracy) }));
    }

    private static string ClassOf(string label) => LayeredModel.ActivityOf(label) ?? label;

    private static byte[]? OwnModel(RecognizerSettings settings, LabelledFrames practice)
    {
        try
        {
            return PersonalTraining.Train(settings, practice.Frames, practice.Labels).Data;
        }
        catch (InputException)
        {
            // This decoder is not trained per person.
            return null;
        }
    }
}
