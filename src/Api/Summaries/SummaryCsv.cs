using System.Globalization;
using BsnCloud.Api.Http;
using BsnCloud.Domain.Postures;

namespace BsnCloud.Api.Summaries;

internal static class SummaryCsv
{
    /// <summary>Ends with a column for each built-in posture, and for each other one that the summaries hold.</summary>
    public static async Task WriteSummariesAsync(this Csv csv, IReadOnlyList<SummaryView> summaries)
    {
        var postures = Posture.All.Union(summaries.SelectMany(summary => summary.PostureSeconds.Keys)).ToList();
        await csv.RowAsync(
        [
            "date", "timeZone", "daySeconds", "noDataSeconds", "wearSeconds",
            "steps", "walkingBouts", "sitToStands", "longestStillSeconds",
            "turns", "overdueTurns", "falls", "falseAlarms",
            .. postures.Select(posture => $"seconds:{posture}"),
        ]);
        foreach (var row in summaries)
        {
            var date = row.Date.ToString("O", CultureInfo.InvariantCulture);
            csv.Add(date).Add(row.TimeZone).Add(row.DaySeconds).Add(row.NoDataSeconds).Add(row.WearSeconds);
            csv.Add(row.Steps).Add(row.WalkingBouts).Add(row.SitToStands).Add(row.LongestStillSeconds);
            csv.Add(row.Turns).Add(row.OverdueTurns).Add(row.Falls).Add(row.FalseAlarms);
            foreach (var posture in postures)
            {
                csv.Add(row.PostureSeconds.GetValueOrDefault(posture));
            }

            await csv.EndRowAsync();
        }
    }
}
