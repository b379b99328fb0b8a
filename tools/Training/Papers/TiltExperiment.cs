using BsnCloud.Domain.Postures;
using BsnCloud.Evaluation;
using BsnCloud.Recognition;

namespace BsnCloud.Training.Papers;

internal static class TiltExperiment
{
    private static readonly string[] Postures = [Posture.Standing, Posture.Supine, Posture.Prone, Posture.LyingLeft, Posture.LyingRight];

    public static void Run(List<Trial> trials)
    {
        (string Name, TiltTable Table)[] tables = [("The paper's seven rows", new(TiltTable.PaperRows)),
            ("The shipped table", TiltTable.Default)];
        Experiments.Table(["Tilt table, real: ozdemir's labelled seconds", .. Postures, "All"], tables.Select(table =>
        {
            var (score, settings) =
                (new PostureScore(table.Name), new RecognizerSettings { Decoder = DecoderName.TiltTable, Model = table.Table.ToBytes() });
            trials.ForEach(trial => score.Add(trial.Content, settings, label => label));
            return Postures.Select(truth => (double)score[truth, truth] / score.DecodedClasses.Sum(decoded => score[truth, decoded]))
                .Append(score.Accuracy).Select(EvaluationReport.Percent).Prepend(table.Name).ToArray();
        }));
    }
}
