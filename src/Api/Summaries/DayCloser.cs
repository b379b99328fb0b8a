using BsnCloud.Storage.Background;
using BsnCloud.Storage.Subjects;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Api.Summaries;

/// <summary>Counts each subject's last days soon after their midnight, so that whoever asks for a year finds it stored.</summary>
internal sealed class DayCloser(SubjectDirectory subjects, DayReader reader, TimeProvider clock, ILogger<DayCloser> logger)
    : Repeater(TimeSpan.FromMinutes(15), clock, logger)
{
    private const int DaysBack = 7;

    /// <summary>Nobody waits for this job, and live frames need the database more.</summary>
    private static readonly TimeSpan RestBetweenSubjects = TimeSpan.FromMilliseconds(20);

    private readonly Dictionary<int, DateOnly> lastClosed = [];

    protected override async Task RunOnceAsync(CancellationToken cancellation)
    {
        foreach (var subject in subjects.All.Where(subject => subject.DischargedAt is null))
        {
            var zone = LocalDay.ZoneOf(subject);
            var yesterday = LocalDay.DateOf(reader.SettledUntil.ToDateTimeOffset(), zone).AddDays(-1);
            var isClosed = lastClosed.GetValueOrDefault(subject.Key) == yesterday;
            var isAdmittedSince = LocalDay.DateOf(subject.CreatedAt, zone) > yesterday;
            if (isClosed || isAdmittedSince)
            {
                continue;
            }

            await reader.ReadAsync(subject, LocalDay.Between(yesterday.AddDays(-DaysBack), yesterday, zone), cancellation);
            lastClosed[subject.Key] = yesterday;
            await Task.Delay(RestBetweenSubjects, Clock, cancellation);
        }
    }
}
