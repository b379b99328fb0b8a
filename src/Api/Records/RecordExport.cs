using BsnCloud.Api.Alerts;
using BsnCloud.Api.Audit;
using BsnCloud.Api.History;
using BsnCloud.Api.Signals;
using BsnCloud.Api.Subjects;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;
using BsnCloud.Storage;
using BsnCloud.Storage.Alerts;
using BsnCloud.Storage.Audit;
using BsnCloud.Storage.History;
using BsnCloud.Storage.Journal;
using BsnCloud.Storage.Training;
using Microsoft.EntityFrameworkCore;

namespace BsnCloud.Api.Records;

/// <summary>Streams a subject's record as a ZIP file, in flat memory.</summary>
internal sealed class RecordExport(BsnDb db, HistoryReader history, FrameJournal journal, SubjectEditor subjects)
{
    private const int FramesALine = 60;

    public async Task WriteAsync(Stream output, Subject subject, bool withSignal, CancellationToken cancellation)
    {
        var key = subject.Key;
        var alerts = db.Alerts.Where(alert => alert.SubjectKey == key || alert.Covers.Any(cover => cover.SubjectKey == key));
        var onlyThisSubject = db.Subjects.Where(other => other.Key == key);

        var archive = await RecordArchive.StartAsync(output, cancellation);
        await archive.AddJsonAsync("subject.json", await subjects.ViewAsync(subject, cancellation));
        await AddHistoryAsync(archive, key, cancellation);
        await archive.AddCsvAsync("alerts.csv", csv => csv.WriteAlertsAsync(alerts, onlyThisSubject, cancellation));
        await AddTrainingAsync(archive, key);
        await AddAuditAsync(archive, subject);
        await AddAlertSignalsAsync(archive, alerts, cancellation);
        if (withSignal)
        {
            await AddSignalAsync(archive, subject, cancellation);
        }

        await archive.FinishAsync();
    }

    /// <summary>Every channel, also those that a recording has no column for. Each line is a body for <c>POST /api/v1/frames</c>.</summary>
    private static async Task WriteFramesAsync(Stream file, IAsyncEnumerable<Frame> frames, Subject subject, CancellationToken cancellation)
    {
        await foreach (var line in frames.Chunk(FramesALine))
        {
            var named = Array.ConvertAll(line, frame => frame with { Subject = subject.Id });
            await file.WriteAsync(JsonFrames.Write(named), cancellation);
            await file.WriteAsync("\n"u8.ToArray(), cancellation);
        }
    }

    private async Task AddHistoryAsync(RecordArchive archive, int subjectKey, CancellationToken cancellation)
    {
        await archive.AddCsvAsync("postures.csv", csv => csv.WritePosturesAsync(SpansOf(Track.Posture)));
        await archive.AddCsvAsync("segments.csv", csv => csv.WriteSegmentsAsync(SpansOf(Track.Bout)));
        await archive.AddCsvAsync("turns.csv", csv => csv.WriteTurnsAsync(SpansOf(Track.Turn)));
        await archive.AddCsvAsync("steps.csv", csv => csv.WriteStepsAsync(history.StepsAsync(subjectKey, MeasuredRange.All, cancellation)));

        IAsyncEnumerable<LabelledSpan> SpansOf(Track track) => history.SpansAsync(subjectKey, track, MeasuredRange.All, cancellation);
    }

    private async Task AddTrainingAsync(RecordArchive archive, int subjectKey)
    {
        var labels = db.Set<PostureLabel>()
            .Where(label => label.SubjectKey == subjectKey)
            .OrderBy(label => label.Start)
            .Select(label => new { label.Start, label.End, label.Posture, label.By });
        await archive.AddJsonAsync("labels.json", labels.AsAsyncEnumerable());

        var jobs = db.Set<TrainingJob>()
            .Where(job => job.SubjectKey == subjectKey)
            .OrderBy(job => job.CreatedAt)
            .Select(job => new { job.Kind, job.Decoder, job.From, job.To, job.State, job.Result, job.ModelVersion, job.CreatedAt });
        await archive.AddJsonAsync("jobs.json", jobs.AsAsyncEnumerable());

        var models = db.SubjectModels
            .Where(model => model.SubjectKey == subjectKey)
            .OrderBy(model => model.Version)
            .Select(model => new { model.Version, model.Decoder, model.Description, model.CreatedAt, model.Data });
        await archive.AddJsonAsync("models.json", models.AsAsyncEnumerable());
    }

    /// <summary>From admission on: earlier entries with this id are about whoever had it before.</summary>
    private Task AddAuditAsync(RecordArchive archive, Subject subject)
    {
        var entries = db.Set<AuditEntry>()
            .Where(entry => entry.OrganizationId == subject.OrganizationId && entry.Subject == subject.Id && entry.At >= subject.CreatedAt)
            .OrderBy(entry => entry.At)
            .Select(entry => new AuditView(
                entry.Id, entry.At, entry.Actor, entry.Action, entry.Subject, entry.Detail, entry.Status, entry.Address));
        return archive.AddJsonAsync("audit.json", entries.AsAsyncEnumerable());
    }

    private async Task AddAlertSignalsAsync(RecordArchive archive, IQueryable<Alert> alerts, CancellationToken cancellation)
    {
        var signals = db.Set<AlertSignal>().AsNoTracking();
        var idsWithSignal = await alerts
            .Select(alert => alert.Id)
            .Where(id => signals.Any(signal => signal.AlertId == id))
            .ToListAsync(cancellation);
        foreach (var id in idsWithSignal)
        {
            var kept = await signals.FirstAsync(signal => signal.AlertId == id, cancellation);
            await archive.AddCsvAsync($"alert-signals/{id}.csv", csv => SampleTable.WriteAsync(csv, kept.ReadFrames, MeasuredRange.All));
        }
    }

    private async Task AddSignalAsync(RecordArchive archive, Subject subject, CancellationToken cancellation)
    {
        var always = MeasuredRange.All;
        await archive.AddCsvAsync("samples.csv", csv => SampleTable.WriteAsync(csv, ReadFrames, always));
        await archive.AddAsync("frames.jsonl", file => WriteFramesAsync(file, ReadFrames(), subject, cancellation));

        IAsyncEnumerable<Frame> ReadFrames() => journal.ReadAsync(subject.Key, always.From, always.To, cancellation);
    }
}
