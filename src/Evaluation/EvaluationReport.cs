using static System.FormattableString;

namespace BsnCloud.Evaluation;

/// <summary>Writes scores as Markdown tables, which read well in a terminal too.</summary>
public static class EvaluationReport
{
    public static void Write(Evaluator scores, TextWriter output)
    {
        WriteTable(output, ["Postures", "Hours", "Right", "Macro-F1", "Calibration error"], scores.Postures.Select(score => new[]
        {
            score.Name, Invariant($"{score.TotalMs / 3.6e6:0.0}"), Percent(score.Accuracy), Percent(score.MacroF1),
                Percent(score.CalibrationError),
        }));
        foreach (var score in scores.Postures)
        {
            WriteTable(output, [$"{score.Name}: seconds, true by decoded", .. score.DecodedClasses], score.Classes.Select(truth =>
                score.DecodedClasses.Select(decoded => Invariant($"{score[truth, decoded] / 1000.0:0}")).Prepend(truth).ToArray()));
        }

        WriteTable(output, ["Falls (staged)", "Found", "Twice", "Other trials with an alert", "Within 3 s", "Median delay"], scores.Falls.Select(score => new[]
        {
            score.Name,
            Share(score.Found, score.Falls),
            Invariant($"{score.Doubled}"),
            Share(score.OthersWithAlert, score.Others),
            Percent(score.Prompt),
            score.Found == 0 ? "-" : Invariant($"{score.MedianDelaySeconds:0.0} s"),
        }));
        if (scores.Falls.Sum(score => score.FallFreeHours) is var hours and > 0)
        {
            output.WriteLine(
                Invariant(
                    $"False alerts: {scores.Falls.Sum(score => score.FalseAlerts)} in {hours:0.0} fall-free hours, or {scores.FalseAlertsPerDay:0.0} a day worn."));
        }
    }

    public static string Percent(double share) => double.IsNaN(share) ? "-" : Invariant($"{100 * share:0.0}%");

    public static void WriteTable(TextWriter output, string[] header, IEnumerable<string[]> rows)
    {
        List<string[]> all = [header, .. rows];
        var widths = header.Select((_, column) => all.Max(row => row[column].Length)).ToList();
        all.Insert(1, [.. widths.Select(width => new string('-', width))]);
        foreach (var row in all.Count > 2 ? all : [])
        {
            output.WriteLine(
                $"| {string.Join(" | ", row.Select((cell, column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column])))} |");
        }

        output.Write(all.Count > 2 ? output.NewLine : "");
    }

    private static string Share(int part, int whole) => whole == 0 ? "-" : Invariant($"{part}/{whole} = {100.0 * part / whole:0.0#}%");
}
