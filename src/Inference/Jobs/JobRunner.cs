using BsnCloud.Domain;
using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Subjects;
using BsnCloud.Inference.Workers;
using BsnCloud.Recognition;
using BsnCloud.Recognition.Methods.Personal;
using BsnCloud.Storage;
using BsnCloud.Storage.Background;
using BsnCloud.Storage.Journal;
using BsnCloud.Storage.Subjects;
using BsnCloud.Storage.Training;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Inference.Jobs;

/// <summary>Runs the jobs of this worker's subjects, one at a time. A job that its worker left running is the next owner's.</summary>
internal sealed partial class JobRunner(
    OwnedPartitions owned, Database database, SubjectSettings settings, FrameJournal journal, Repairs repairs, TimeProvider clock,
        ILogger<JobRunner> logger)
    : Repeater(TimeSpan.FromSeconds(1), clock, logger)
{
    protected override async Task RunOnceAsync(CancellationToken cancellation)
    {
        await using var db = database.Open();
        var partitions = owned.All.Select(worker => worker.Lease.Partition).ToList();
        var job = await db.Set<TrainingJob>().AsTracking()
            .Where(job =>
                (job.State == JobState.Queued || job.State == JobState.Running) && partitions.Contains(job.SubjectKey % Partitions.Count))
            .OrderBy(job => job.CreatedAt)
            .FirstOrDefaultAsync(cancellation);
        if (job is null)
        {
            return;
        }

        (job.State, job.StartedAt) = (JobState.Running, Clock.GetUtcNow());
        await db.SaveChangesAsync(cancellation);
        try
        {
            var subject = await db.Subjects.AsTracking().FirstOrDefaultAsync(subject => subject.Key == job.SubjectKey, cancellation);
            job.Result = subject?.Decoder == job.Decoder
                ? await RunAsync(db, job, subject, (await settings.OfAsync(subject, cancellation)).Settings, cancellation)
                : throw new InputException("The person's decoder was changed after the job was asked for.");
            job.State = JobState.Done;
        }
        catch (Exception failure) when (!Database.IsFailure(failure) && failure is not OperationCanceledException)
        {
            LogFailed(failure is InputException ? null : failure, job.Id);
            (job.State, job.Result) =
                (JobState.Failed, failure is InputException ? failure.Message : "The job failed. The service's log has the cause.");
        }

        await db.SaveChangesAsync(cancellation);
    }

    private async Task<string> RunAsync(
        BsnDb db, TrainingJob job, Subject subject, RecognizerSettings current, CancellationToken cancellation)
    {
        var range = (FromMs: job.From.ToUnixTimeMilliseconds(), ToMs: job.To.ToUnixTimeMilliseconds());
        if (job.Kind == JobKind.Decode)
        {
            var repair = await repairs.DecodeAsync(subject.Key, current with { Offline = true }, range, warmUpMs: 60_000, cancellation);
            var found = repair.Results.HasHistory;
            await (owned[Partitions.Of(subject.Key)] ?? throw new OperationCanceledException()).StoreAsync(repair);
            return found
                ? "The range was decoded offline, and its history replaced."
                : throw new InputException("No signal is stored for the range.");
        }

        var labels = await db.Set<PostureLabel>().AsNoTracking()
            .Where(label => label.SubjectKey == subject.Key && label.End > job.From && label.Start < job.To)
            .OrderBy(label => label.Start)
            .ToListAsync(cancellation);
        var spans = labels.ConvertAll(label =>
            new LabelledSpan(label.Start.ToUnixTimeMilliseconds(), label.End.ToUnixTimeMilliseconds(), label.Posture, 1));
        range = job.Kind == JobKind.Train && spans.Count > 0
            ? (Math.Max(range.FromMs, spans[0].StartMs - 60_000), Math.Min(range.ToMs, spans.Max(span => span.EndMs)))
            : range;
        var frames = journal.ReadAsync(subject.Key, range.FromMs, range.ToMs, cancellation).ToBlockingEnumerable(cancellation);
        var trained = await Task.Factory.StartNew(
            () => job.Kind == JobKind.Train
                ? PersonalTraining.Train(current, frames, spans, job.Parameter)
                : PersonalTraining.SelfCalibrate(current, frames, job.Parameter),
            cancellation,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        job.ModelVersion = await db.AddModelAsync(subject, trained.Data, trained.Description, Clock.GetUtcNow(), cancellation);
        return trained.Description;
    }

    [LoggerMessage(420, LogLevel.Warning, "Job {JobId} failed")]
    private partial void LogFailed(Exception? failure, Guid jobId);
}
