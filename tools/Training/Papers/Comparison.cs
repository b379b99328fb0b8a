using BsnCloud.Domain;
using BsnCloud.Domain.Postures;
using BsnCloud.Evaluation;
using BsnCloud.Recognition;
using BsnCloud.Recognition.Methods.Personal;
using static BsnCloud.Evaluation.MarkdownTable;

namespace BsnCloud.Training.Papers;

/// <summary>
/// Every decoder on the same shuffled bouts, as lie, sit, stand, walk and run. Models that have seen a person are trained again without
/// them.
/// </summary>
internal static class Comparison
{
    private const int Folds = 3;

    private static readonly TrainingPlan Retraining = new(Seed: 1, Without: [], Only: ["trunk.", "thigh.", "layered"]);

    public static void Run(List<List<Trial>> people, ModelTrainer trainer)
    {
        var decoders = DecoderName.All.Select(name => new Decoder(name, new PostureScore(name), new PostureScore(name))).ToList();
        var folder = Directory.CreateTempSubdirectory("bsn-comparison");
        foreach (var heldOut in people.Index().GroupBy(person => person.Index % Folds, person => person.Item))
        {
            var others = people.Except(heldOut).SelectMany(trials => trials);
            trainer.Write(Retraining, others, folder.FullName, keepExisting: false);
            var models = ModelFolder.Open(folder.FullName);
            foreach (var person in heldOut)
            {
                Score(person, decoders, models);
            }
        }

        folder.Delete(recursive: true);
        string[] header = ["All decoders, real: dsa's second halves", "Not trained on the person", "Trained on their first halves"];
        Write(Console.Out, header, decoders.Select(Row));
    }

    private static void Score(List<Trial> person, List<Decoder> decoders, ModelSet models)
    {
        var practice = Scoring.Shuffled(person.Select(trial => trial.Content.FirstHalf()));
        var test = Scoring.Shuffled(person.Select(trial => trial.Content.SecondHalf()));
        foreach (var decoder in decoders)
        {
            var settings = new RecognizerSettings { Decoder = decoder.Name, Models = models };
            decoder.General.Decode(test, settings, Scoring.ActivityOf);
            if (OwnModel(settings, practice) is { } own)
            {
                decoder.Personal.Decode(test, settings with { Model = own }, Scoring.ActivityOf);
            }
        }
    }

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

    private static string[] Row(Decoder decoder) => [decoder.Name, Percent(decoder.General.Accuracy), Percent(decoder.Personal.Accuracy)];

    private sealed record Decoder(string Name, PostureScore General, PostureScore Personal);
}
