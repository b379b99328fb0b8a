using BsnCloud.Domain.Access;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;
using BsnCloud.Storage.Retention;
using BsnCloud.Storage.Subjects;
using static System.FormattableString;

namespace BsnCloud.Ingest;

/// <summary>Decides of each frame whether it may be stored: its subject must be the key's, and its time must be plausible.</summary>
internal sealed class FrameJudge(SubjectDirectory subjects, RetentionSettings retention, TimeProvider clock)
{
    private static readonly TimeSpan MostAhead = TimeSpan.FromMinutes(5);

    /// <summary>A payload with an older frame is backlog, and gives way to live ones.</summary>
    private static readonly TimeSpan LiveWithin = TimeSpan.FromMinutes(1);

    public async ValueTask<JudgedPayload> JudgeAsync(ApiKey key, IReadOnlyList<FrameEntry> entries, CancellationToken cancellation)
    {
        await subjects.EnsureAsync(key.OrganizationId, SubjectsOf(entries), cancellation);

        var now = clock.ReceivedNow().AsMeasured();
        var judged = new JudgedPayload(entries.Count);
        for (var index = 0; index < entries.Count; index++)
        {
            var (frame, error) = entries[index];
            if (frame is not null)
            {
                Judge(key, frame, index, now, judged);
            }
            else if (error is not null)
            {
                judged.Reject(index, error);
            }
        }

        return judged;
    }

    private static IEnumerable<string> SubjectsOf(IReadOnlyList<FrameEntry> entries)
    {
        for (var index = 0; index < entries.Count; index++)
        {
            if (entries[index].Frame is { } frame)
            {
                yield return frame.Subject;
            }
        }
    }

    private static bool MaySendFor(ApiKey key, Subject subject) => key.SubjectKey is null || key.SubjectKey == subject.Key;

    private static string Iso(MeasuredTime time) => Invariant($"{time.ToDateTimeOffset():yyyy-MM-dd'T'HH:mm:ss'Z'}");

    private void Judge(ApiKey key, Frame frame, int index, MeasuredTime now, JudgedPayload judged)
    {
        var subject = subjects.Find(key.OrganizationId, frame.Subject);
        if (subject is null || !MaySendFor(key, subject))
        {
            var advice = key.SubjectKey is null ? "Create it first." : "This key sends for one subject only.";
            judged.Reject(index, $"Unknown subject '{frame.Subject}'. {advice}");
            return;
        }

        if (ObjectionToTime(frame, subject, now) is { } objection)
        {
            judged.Reject(index, objection);
            return;
        }

        var isLive = frame.End > now - LiveWithin;
        judged.Accept(index, JournalFrame.Cut(subject.Key, key.Id, frame), isLive);
    }

    private string? ObjectionToTime(Frame frame, Subject subject, MeasuredTime now)
    {
        if (subject.DischargedAt is { } dischargedAt && frame.Start >= MeasuredTime.From(dischargedAt))
        {
            return $"The subject '{frame.Subject}' was discharged before this frame was measured.";
        }

        if (frame.Start > now + MostAhead)
        {
            return $"'start' is {Iso(frame.Start)}, more than 5 minutes ahead, in the future: the server's time is {Iso(now)}. "
                + "Check the device's clock.";
        }

        if (frame.Start < OldestKept(now))
        {
            return Invariant($"'start' is {Iso(frame.Start)}, older than the raw retention of {retention.RawDays} days. ")
                + "Check the device's clock, and that 'start' is in milliseconds.";
        }

        return null;
    }

    private MeasuredTime OldestKept(MeasuredTime now)
    {
        var keptMs = retention.RawDays * TimeSpan.MillisecondsPerDay;
        return new MeasuredTime((long)Math.Ceiling(now.UnixMs - keptMs));
    }
}
