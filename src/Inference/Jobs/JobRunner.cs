using BsnCloud.Domain;
using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;
using BsnCloud.Inference.Decoding;
using BsnCloud.Inference.Repairs;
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
    OwnedPartitions owned,
    Database database,
    DecoderSetups setups,
    FrameJournal journal,
    RepairLane repairLane,
    TimeProvider clock,
    ILogger<JobRunner> logger) : Repeater(TimeSpan.FromSeconds(1), clock, logger)
{
    private static readonly TimeSpan WarmUp = TimeSpan.FromMinutes(1);

    protected override async Task RunOnceAsync(CancellationToken cancellation)
    {
        await using var db = database.Open();
        if (await NextJobAsync(db, cancellation) is not { } job)
        {
            return;
        }

        job.State = JobState.Running;
        job.StartedAt = Clock.GetUtcNow();
        await db.SaveChangesAsync(cancellation);
        try
        {
            job.Result = await RunAsync(db, job, cancellation);
            job.State = JobState.Done;
        }
        catch (InputException failure)
        {
            LogFailed(null, job.Id);
            job.Result = failure.Message;
            job.State = JobState.Failed;
        }
        catch (Exception failure) when (!Database.IsFailure(failure) && failure is not OperationCanceledException)
        {
            LogFailed(failure, job.Id);
            job.Result = "The job failed. The service's log has the cause.";
            job.State = JobState.Failed;
        }

        await db.SaveChangesAsync(cancellation);
    }

    private static MeasuredRange RangeOf(TrainingJob job) => new(MeasuredTime.From(job.From), MeasuredTime.From(job.To));

    private static async Task<List<LabelledSpan>> LabelsAsync(BsnDb db, TrainingJob job, CancellationToken cancellation)
    {
        var labels = await db.Set<PostureLabel>().AsNoTracking()
            .Where(label => label.SubjectKey == job.SubjectKey && label.End > job.From && label.Start < job.To)
            .OrderBy(label => label.Start)
            .ToListAsync(cancellation);
        return labels.ConvertAll(label => new LabelledSpan(MeasuredTime.From(label.Start), MeasuredTime.From(label.End), label.Posture, 1));
    }

    /// <summary>Training takes long, so it gets a thread of its own.</summary>
    private static Task<T> OffThePoolAsync<T>(Func<T> work, CancellationToken cancellation) =>
        Task.Factory.StartNew(work, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private Task<TrainingJob?> NextJobAsync(BsnDb db, CancellationToken cancellation)
    {
        var partitions = owned.All.Select(worker => worker.Lease.Partition).ToList();
        return db.Set<TrainingJob>().AsTracking()
            .Where(job => job.State == JobState.Queued || job.State == JobState.Running)
            .Where(job => partitions.Contains(job.SubjectKey % Partitions.Count))
            .OrderBy(job => job.CreatedAt)
            .FirstOrDefaultAsync(cancellation);
    }

    /// <returns>The result in words.</returns>
    private async Task<string> RunAsync(BsnDb db, TrainingJob job, CancellationToken cancellation)
    {
        var subject = await db.Subjects.AsTracking().FirstOrDefaultAsync(subject => subject.Key == job.SubjectKey, cancellation);
        if (subject is null || subject.Decoder != job.Decoder)
        {
            throw new InputException("The person's decoder was changed after the job was asked for.");
        }

        var setup = await setups.OfAsync(subject, cancellation);
        if (job.Kind == JobKind.Decode)
        {
            return await DecodeOfflineAsync(job, setup.Settings, cancellation);
        }

        return await TrainAsync(db, job, subject, setup.Settings, cancellation);
    }

    private async Task<string> DecodeOfflineAsync(TrainingJob job, RecognizerSettings settings, CancellationToken cancellation)
    {
        var plan = new RepairPlan(job.SubjectKey, settings with { Offline = true }, RangeOf(job), WarmUp);
        var repair = await repairLane.DecodeAsync(plan, cancellation);
        var foundSignal = repair.Decisions.HasHistory;

        // If the partition has passed to another worker, so has the job.
        var worker = owned[Partitions.Of(job.SubjectKey)] ?? throw new OperationCanceledException();
        await worker.StoreAsync(repair);
        if (!foundSignal)
        {
            throw new InputException("No signal is stored for the range.");
        }

        return "The range was decoded offline, and its history replaced.";
    }

    private async Task<string> TrainAsync(
        BsnDb db, TrainingJob job, Subject subject, RecognizerSettings settings, CancellationToken cancellation)
    {
        var usesLabels = job.Kind == JobKind.Train;
        var labels = usesLabels ? await LabelsAsync(db, job, cancellation) : [];
        var (from, to) = RangeOf(job);
        if (labels.Count > 0)
        {
            from = MeasuredTime.Max(from, labels[0].Start - WarmUp);
            to = MeasuredTime.Min(to, labels.Max(label => label.End));
        }

        var frames = journal.ReadAsync(subject.Key, from, to, cancellation).ToBlockingEnumerable(cancellation);
        var trained = usesLabels
            ? await OffThePoolAsync(() => PersonalTraining.Train(settings, frames, labels, job.Parameter), cancellation)
            : await OffThePoolAsync(() => PersonalTraining.SelfCalibrate(settings, frames, job.Parameter), cancellation);
        job.ModelVersion = await db.AddModelAsync(subject, trained.Data, trained.Description, Clock.GetUtcNow(), cancellation);
        return trained.Description;
    }

    [LoggerMessage(420, LogLevel.Warning, "Job {JobId} failed")]
    private partial void LogFailed(Exception? failure, Guid jobId);
}
