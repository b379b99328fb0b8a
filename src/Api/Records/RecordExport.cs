using System.IO.Compression;
using System.Text.Json;
using BsnCloud.Api.Alerts;
using BsnCloud.Api.Audit;
using BsnCloud.Api.History;
using BsnCloud.Api.Http;
using BsnCloud.Api.Signals;
using BsnCloud.Api.Subjects;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Subjects;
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
    private static readonly TimeRange Always = new(DateTimeOffset.UnixEpoch, DateTimeOffset.MaxValue);

    public async Task WriteAsync(Stream output, Subject subject, bool withSignal, CancellationToken cancellation)
    {
        // Not closed after a failure: a file that was cut short must not look whole.
        var zip = await ZipArchive.CreateAsync(output, ZipArchiveMode.Create, leaveOpen: true, entryNameEncoding: null, cancellation);
        var (key, toMs) = (subject.Key, Always.ToMs);
        var alerts = db.Alerts.Where(alert => alert.SubjectKey == key || alert.Covers.Any(cover => cover.SubjectKey == key));

        await JsonAsync("subject.json", await subjects.ViewAsync(subject, cancellation));
        await CsvAsync("postures.csv", csv => csv.WritePosturesAsync(history.SpansAsync(key, Track.Posture, 0, toMs, cancellation)));
        await CsvAsync("segments.csv", csv => csv.WriteSegmentsAsync(history.SpansAsync(key, Track.Bout, 0, toMs, cancellation)));
        await CsvAsync("turns.csv", csv => csv.WriteTurnsAsync(history.SpansAsync(key, Track.Turn, 0, toMs, cancellation)));
        await CsvAsync("steps.csv", csv => csv.WriteStepsAsync(history.StepsAsync(key, 0, toMs, cancellation)));
        await CsvAsync("alerts.csv", csv => csv.WriteAlertsAsync(alerts, db.Subjects.Where(only => only.Key == key), cancellation));
        await JsonAsync("labels.json", db.Set<PostureLabel>().Where(label => label.SubjectKey == key).OrderBy(label => label.Start)
            .Select(label => new { label.Start, label.End, label.Posture, label.By }).AsAsyncEnumerable());
        await JsonAsync("jobs.json", db.Set<TrainingJob>().Where(job => job.SubjectKey == key).OrderBy(job => job.CreatedAt)
            .Select(job =>
                new { job.Kind, job.Decoder, job.From, job.To, job.State, job.Result, job.ModelVersion, job.CreatedAt })
                    .AsAsyncEnumerable());
        await JsonAsync("models.json", db.SubjectModels.Where(model => model.SubjectKey == key).OrderBy(model => model.Version)
            .Select(model => new { model.Version, model.Decoder, model.Description, model.CreatedAt, model.Data }).AsAsyncEnumerable());
        await JsonAsync("audit.json", AuditOf(subject).AsAsyncEnumerable());

        var signals = db.Set<AlertSignal>().AsNoTracking();
        foreach (var id in await alerts.Select(alert => alert.Id).Where(id => signals.Any(signal => signal.AlertId == id))
            .ToListAsync(cancellation))
        {
            var kept = await signals.FirstAsync(signal => signal.AlertId == id, cancellation);
            await CsvAsync($"alert-signals/{id}.csv", csv => SampleTable.WriteAsync(csv, () => SignalRoutes.FramesOf(kept), Always));
        }

        if (withSignal)
        {
            await CsvAsync("samples.csv", csv => SampleTable.WriteAsync(csv, () => journal.ReadAsync(key, 0, toMs, cancellation), Always));
            await EntryAsync("frames.jsonl", file => WriteFramesAsync(file, subject, cancellation));
        }

        await zip.DisposeAsync();

        Task JsonAsync<T>(string name, T value) => EntryAsync(
            name, file => JsonSerializer.SerializeAsync(file, value, ApiJson.Options, cancellation));

        Task CsvAsync(string name, Func<Csv, Task> write) => EntryAsync(name, file => Csv.WriteAsync(file, write, cancellation));

        async Task EntryAsync(string name, Func<Stream, Task> write)
        {
            await using var file = await zip.CreateEntry(name, CompressionLevel.Fastest).OpenAsync(cancellation);
            await write(file);
        }
    }

    /// <summary>From admission on: earlier entries with this id are about whoever had it before.</summary>
    private IQueryable<AuditView> AuditOf(Subject subject) => db.Set<AuditEntry>()
        .Where(entry => entry.OrganizationId == subject.OrganizationId && entry.Subject == subject.Id && entry.At >= subject.CreatedAt)
        .OrderBy(entry => entry.At)
        .Select(entry =>
            new AuditView(
                entry.Id, entry.At, entry.Actor, entry.Action, entry.Subject, entry.Detail, entry.Status, entry.Address));

    /// <summary>Every channel, also those that a recording has no column for. Each line is a body for <c>POST /api/v1/frames</c>.</summary>
    private async Task WriteFramesAsync(Stream file, Subject subject, CancellationToken cancellation)
    {
        await foreach (var frames in journal.ReadAsync(subject.Key, 0, Always.ToMs, cancellation).Chunk(60))
        {
            await file.WriteAsync(JsonFrames.Write([.. frames.Select(frame => frame with { Subject = subject.Id })]), cancellation);
            await file.WriteAsync("\n"u8.ToArray(), cancellation);
        }
    }
}
