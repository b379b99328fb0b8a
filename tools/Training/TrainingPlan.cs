using System.Diagnostics;
using BsnCloud.Domain.Postures;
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

/// <summary>
/// Which models to train, and on what. Each is trained on one thread from its own seed, so the result does not depend on the cores.
/// </summary>
internal sealed record TrainingPlan(int Seed, string[] Without, string[] Only)
{
    private const int ShippedNeighbours = 9;

    public static Observations Observe(LabelledFrames recording) => new(new RecognizerSettings(), recording.Frames, recording.Labels);

    public bool Includes(string file) => Only.Length == 0 || Only.Any(start => file.StartsWith(start, StringComparison.Ordinal));

    public void Write(IEnumerable<Trial> corpus, string folder, bool keepExisting)
    {
        var trials = corpus.Where(trial => !Without.Contains(trial.Set)).ToList();
        (string File, Func<byte[]?> Train)[] recipes =
        [
            .. Enum.GetValues<NetworkKind>().Select(kind =>
                (ModelSet.FileOf(kind), (Func<byte[]?>)(() => Pack(PostureTraining.Train(kind, trials, Seed))))),
            (ModelSet.FallFile, () => Pack(FallTraining.Train(trials, Seed))),
            (ModelSet.LayeredFile, () => Layered(trials)),
            (ModelSet.WaveletFile, () => Wavelet(trials)),
        ];
        Directory.CreateDirectory(folder);
        recipes.Where(recipe => Includes(recipe.File) && !(keepExisting && File.Exists(Path.Combine(folder, recipe.File)))).AsParallel().ForAll(recipe =>
        {
            var watch = Stopwatch.StartNew();
            var model = recipe.Train();
            if (model is not null)
            {
                File.WriteAllBytes(Path.Combine(folder, recipe.File), model);
            }

            Console.Error.WriteLine(
                $"{Path.Combine(folder, recipe.File)}: {(model is null ? "no data, left as it is" : $"{watch.Elapsed.TotalSeconds:0} s")}");
        });
    }

    private static byte[]? Pack(Layer[]? layers) => layers is null ? null : NetworkFile.Write(layers);

    private static IEnumerable<Observations> Labelled(List<Trial> trials, string set) =>
        trials.Where(trial => trial.Set == set && trial.Content.Labels.Count > 0).Select(trial => Observe(trial.Content));

    private static byte[]? Layered(List<Trial> trials) =>
        Labelled(trials, "dsa").SelectMany(seen => seen.Units()).ToList() is { Count: > 0 } units
            ? LayeredModel.Train(units).ToBytes()
            : null;

    private static byte[]? Wavelet(List<Trial> trials) =>
        Labelled(trials, "selfback").SelectMany(seen => seen.Cycles()).Select(cycle => cycle.Example)
            .Where(example => example.Posture != Posture.Lying).ToList()
            is { Count: > 0 } cycles ? WaveletModel.Train(cycles, ShippedNeighbours).ToBytes() : null;
}
