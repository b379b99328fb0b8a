using BsnCloud.Domain.Alerts;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Api.Alerts;

/// <summary>How alerts were answered. Times run from raising to acknowledging, and are null when nobody has acknowledged one.</summary>
internal sealed record AlertStatistics(
    int Total, int Acknowledged, double? MedianSecondsToAcknowledge, double? P90SecondsToAcknowledge, int Confirmed, int FalseAlarms)
{
    public static async Task<AlertStatistics> OfAsync(IQueryable<Alert> alerts, CancellationToken cancellation)
    {
        var total = 0;
        var confirmed = 0;
        var falseAlarms = 0;
        var seconds = new List<double>();
        var rows = alerts.Select(alert => new { alert.RaisedAt, alert.AcknowledgedAt, alert.Outcome });
        await foreach (var row in rows.AsAsyncEnumerable().WithCancellation(cancellation))
        {
            total++;
            if (row.Outcome == AlertOutcome.Confirmed)
            {
                confirmed++;
            }
            else if (row.Outcome == AlertOutcome.FalseAlarm)
            {
                falseAlarms++;
            }

            if (row.AcknowledgedAt is { } acknowledgedAt)
            {
                seconds.Add(Math.Max(0, (acknowledgedAt - row.RaisedAt).TotalSeconds));
            }
        }

        seconds.Sort();
        return new AlertStatistics(total, seconds.Count, Quantile(seconds, 0.5), Quantile(seconds, 0.9), confirmed, falseAlarms);
    }

    /// <summary>Interpolates between the two nearest ranks.</summary>
    private static double? Quantile(List<double> sorted, double share)
    {
        if (sorted.Count == 0)
        {
            return null;
        }

        var rank = share * (sorted.Count - 1);
        var below = sorted[(int)rank];
        var above = sorted[(int)Math.Ceiling(rank)];
        return Math.Round(double.Lerp(below, above, rank % 1), 1);
    }
}
