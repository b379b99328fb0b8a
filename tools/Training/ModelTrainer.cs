using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Evaluation;
using BsnCloud.Recognition;
using BsnCloud.Recognition.Methods.Layered;
using BsnCloud.Recognition.Methods.Personal;
using BsnCloud.Recognition.Methods.Wavelets;
using BsnCloud.Recognition.Networks;
using BsnCloud.Recognition.Postures;
using BsnCloud.Training.Falls;
using BsnCloud.Training.Postures;

namespace BsnCloud.Training;

/// <summary>Writes model files. Each is trained on one thread from its own seed, so the result does not depend on the cores.</summary>
internal sealed class ModelTrainer(TimeProvider clock)
{
    private const int ShippedNeighbours = 9;

    public void Write(TrainingPlan plan, IEnumerable<Trial> corpus, string folder, bool keepExisting)
    {
        var trials = corpus.Where(trial => !plan.Without.Contains(trial.Set)).ToList();
        var recipes = Recipes(trials, plan.Seed).Where(recipe => plan.Includes(recipe.File));
        if (keepExisting)
        {
            recipes = recipes.Where(recipe => !File.Exists(Path.Combine(folder, recipe.File)));
        }

        Directory.CreateDirectory(folder);
        recipes.AsParallel().ForAll(recipe => Write(recipe, Path.Combine(folder, recipe.File)));
    }

    private static IEnumerable<Recipe> Recipes(List<Trial> trials, int seed)
    {
        foreach (var kind in Enum.GetValues<NetworkKind>())
        {
            yield return new Recipe(ModelSet.FileOf(kind), () => Pack(PostureTraining.Train(kind, trials, seed)));
        }

        yield return new Recipe(ModelSet.FallFile, () => Pack(FallTraining.Train(trials, seed)));
        yield return new Recipe(ModelSet.LayeredFile, () => Layered(trials));
        yield return new Recipe(ModelSet.WaveletFile, () => Wavelet(trials));
    }

    private static byte[]? Pack(Layer[]? layers) => layers is null ? null : NetworkFile.Write(layers);

    private static IEnumerable<Observations> Labelled(List<Trial> trials, string set) =>
        trials.Where(trial => trial.Set == set && trial.Content.Labels.Count > 0).Select(trial => trial.Content.Observe());

    private static byte[]? Layered(List<Trial> trials)
    {
        var units = Labelled(trials, SetName.Dsa).SelectMany(seen => seen.Units()).ToList();
        return units.Count == 0 ? null : LayeredModel.Train(units).ToBytes();
    }

    private static byte[]? Wavelet(List<Trial> trials)
    {
        var cycles = Labelled(trials, SetName.SelfBack).SelectMany(seen => seen.Cycles());

        // A thigh cannot tell lying from sitting.
        var examples = cycles.Select(cycle => cycle.Example).Where(example => example.Posture != Posture.Lying).ToList();
        return examples.Count == 0 ? null : WaveletModel.Train(examples, ShippedNeighbours).ToBytes();
    }

    private void Write(Recipe recipe, string path)
    {
        var began = clock.ElapsedNow();
        if (recipe.Train() is not { } model)
        {
            Console.Error.WriteLine($"{path}: no data, left as it is");
            return;
        }

        File.WriteAllBytes(path, model);
        var took = clock.ElapsedNow() - began;
        Console.Error.WriteLine($"{path}: {took.TotalSeconds:0} s");
    }

    /// <param name="Train">Gives null when the trials hold nothing for this model.</param>
    private sealed record Recipe(string File, Func<byte[]?> Train);
}
