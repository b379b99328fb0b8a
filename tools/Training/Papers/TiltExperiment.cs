using BsnCloud.Domain.Postures;
using BsnCloud.Evaluation;
using BsnCloud.Recognition;
using static BsnCloud.Evaluation.MarkdownTable;

namespace BsnCloud.Training.Papers;

/// <summary>The share of each posture's time that a table of tilts gets right.</summary>
internal static class TiltExperiment
{
    private static readonly string[] Postures = [Posture.Standing, Posture.Supine, Posture.Prone, Posture.LyingLeft, Posture.LyingRight];

    public static void Run(List<Trial> trials)
    {
        string[][] rows =
        [
            Row("The paper's seven rows", new TiltTable(TiltTable.PaperRows), trials),
            Row("The shipped table", TiltTable.Default, trials),
        ];
        Write(Console.Out, ["Tilt table, real: ozdemir's labelled seconds", .. Postures, "All"], rows);
    }

    private static string[] Row(string name, TiltTable table, List<Trial> trials)
    {
        var score = new PostureScore(name);
        var settings = new RecognizerSettings { Decoder = DecoderName.TiltTable, Model = table.ToBytes() };
        foreach (var trial in trials)
        {
            score.Decode(trial.Content, settings, label => label);
        }

        return [name, .. Postures.Select(truth => Percent(RecallOf(truth, score))), Percent(score.Accuracy)];
    }

    private static double RecallOf(string truth, PostureScore score) =>
        (double)score[truth, truth] / score.DecodedClasses.Sum(decoded => score[truth, decoded]);
}
