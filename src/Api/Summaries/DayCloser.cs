using BsnCloud.Storage.Background;
using BsnCloud.Storage.Subjects;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Api.Summaries;

/// <summary>Counts each subject's last days soon after their midnight, so that whoever asks for a year finds it stored.</summary>
internal sealed class DayCloser(SubjectDirectory subjects, DayReader reader, TimeProvider clock, ILogger<DayCloser> logger)
    : Repeater(TimeSpan.FromMinutes(15), clock, logger)
{
    private const int DaysBack = 7;

    private readonly Dictionary<int, DateOnly> closed = [];

    protected override async Task RunOnceAsync(CancellationToken cancellation)
    {
        foreach (var subject in subjects.All.Where(subject => subject.DischargedAt is null))
        {
            var zone = LocalDay.ZoneOf(subject);
            var yesterday = LocalDay.DateOf(Clock.GetUtcNow() - DayReader.SettledAfter, zone).AddDays(-1);
            if (closed.GetValueOrDefault(subject.Key) != yesterday && LocalDay.DateOf(subject.CreatedAt, zone) <= yesterday)
            {
                await reader.ReadAsync(subject, LocalDay.Between(yesterday.AddDays(-DaysBack), yesterday, zone), cancellation);
                closed[subject.Key] = yesterday;

                // Nobody waits for this, and live frames need the database more.
                await Task.Delay(20, cancellation);
            }
        }
    }
}
