using static System.FormattableString;
using static BsnCloud.Evaluation.MarkdownTable;

namespace BsnCloud.Evaluation;

/// <summary>Writes an evaluator's scores as tables.</summary>
public static class EvaluationReport
{
    private static readonly string[] PostureHeader = ["Postures", "Hours", "Right", "Macro-F1", "Calibration error"];

    private static readonly string[] FallHeader =
        ["Falls (staged)", "Found", "Twice", "Other trials with an alert", "Within 3 s", "Median delay"];

    public static void Write(Evaluator scores, TextWriter output)
    {
        MarkdownTable.Write(output, PostureHeader, scores.Postures.Select(PostureRow));
        foreach (var score in scores.Postures)
        {
            string[] header = [$"{score.Name}: seconds, true by decoded", .. score.DecodedClasses];
            MarkdownTable.Write(output, header, score.Classes.Select(truth => ConfusionRow(score, truth)));
        }

        MarkdownTable.Write(output, FallHeader, scores.Falls.Select(FallRow));
        if (scores.FallFreeHours > 0)
        {
            var count = Invariant($"{scores.FalseAlerts} in {scores.FallFreeHours:0.0} fall-free hours");
            output.WriteLine(Invariant($"False alerts: {count}, or {scores.FalseAlertsPerDay:0.0} a day worn."));
        }
    }

    private static string[] PostureRow(PostureScore score) =>
    [
        score.Name,
        Invariant($"{(double)score.TotalMs / TimeSpan.MillisecondsPerHour:0.0}"),
        Percent(score.Accuracy),
        Percent(score.MacroF1),
        Percent(score.CalibrationError),
    ];

    private static string[] ConfusionRow(PostureScore score, string truth) =>
        [truth, .. score.DecodedClasses.Select(decoded => Invariant($"{score[truth, decoded] / 1000.0:0}"))];

    private static string[] FallRow(FallScore score) =>
    [
        score.Name,
        Share(score.Found, score.Falls),
        Invariant($"{score.Doubled}"),
        Share(score.OthersWithAlert, score.Others),
        Percent(score.PromptShare),
        score.Found == 0 ? "-" : Invariant($"{score.MedianDelaySeconds:0.0} s"),
    ];

    private static string Share(int part, int whole) => whole == 0 ? "-" : Invariant($"{part}/{whole} = {100.0 * part / whole:0.0#}%");
}
