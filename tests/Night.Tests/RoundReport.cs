using System.Text;
using BsnCloud.Night.Tests.Checks;

namespace BsnCloud.Night.Tests;

internal sealed record RoundReport(
    int Seed,
    Period Period,
    IReadOnlyList<Fault> Faults,
    int Falls,
    IReadOnlyList<Failure> Failures,
    IReadOnlyList<Alert> Alerts,
    IReadOnlyList<string> Log)
{
    /// <summary>How often each kind was played, alone or not, and how often somebody whom it struck had a failure.</summary>
    public static string Table(IReadOnlyList<RoundReport> reports)
    {
        var failuresOf = reports
            .SelectMany(report => report.Failures)
            .SelectMany(failure => failure.Faults, (failure, fault) => (failure, fault))
            .ToLookup(pair => pair.fault, pair => pair.failure);
        var lines = new List<string> { $"{"Fault",-22}{"Played",7}{"Failed",7}{"Alone",7}  Checks" };
        foreach (var kind in reports.SelectMany(report => report.Faults).GroupBy(fault => fault.Kind).OrderBy(kind => kind.Key))
        {
            var failedAtAll = kind.Count(failuresOf.Contains);
            var failedAlone = kind.Count(fault => failuresOf[fault].Any(failure => failure.Faults.Count == 1));
            var checks = kind.SelectMany(fault => failuresOf[fault]).Select(failure => failure.Check).Distinct().Order();
            lines.Add($"{kind.Key,-22}{kind.Count(),7}{failedAtAll,7}{failedAlone,7}  {string.Join(", ", checks)}");
        }

        var hours = reports.Sum(report => (report.Period.Until - report.Period.From).TotalHours);
        var faults = reports.Sum(report => report.Faults.Count);
        var failures = reports.Sum(report => report.Failures.Count);
        lines.Add($"{faults} faults and {reports.Sum(report => report.Falls)} falls in {hours:0.0} hours: {failures} failures");
        return string.Join('\n', lines);
    }

    /// <summary>Each failure with its seed, and the faults and alerts of the person.</summary>
    public string Explain()
    {
        var text = new StringBuilder();
        foreach (var failures in Failures.GroupBy(failure => failure.Resident))
        {
            var alerts = Alerts.Where(alert => Screen.IsAbout(alert, failures.Key));
            text.AppendJoin("", failures.Select(failure => $"Seed {Seed}: {failure}\n"));
            text.AppendJoin("", failures.First().Faults.Select(fault => $"    fault {fault}\n"));
            text.AppendJoin("", alerts.Select(alert => $"    alert {Screen.Describe(alert)}\n"));
        }

        return Failures.Count == 0 ? "" : text.AppendJoin("", Log.Select(line => $"    log {line}\n")).ToString();
    }
}
