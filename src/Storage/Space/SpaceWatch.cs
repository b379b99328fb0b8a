using BsnCloud.Domain.Time;
using BsnCloud.Storage.Background;
using BsnCloud.Storage.Retention;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Storage.Space;

/// <summary>Measures the store's room in every process, for the gate and for the warnings.</summary>
internal sealed partial class SpaceWatch(
    Database database,
    SpaceGauge gauge,
    SpaceGate gate,
    SpaceHistory history,
    SpaceOutlook outlook,
    SpaceSettings settings,
    RetentionSettings retention,
    TimeProvider clock,
    ILogger<SpaceWatch> logger) : Repeater(database.IsPostgres ? PostgresPeriod : SqlitePeriod, clock, logger)
{
    private static readonly TimeSpan SqlitePeriod = TimeSpan.FromSeconds(1);

    /// <summary>PostgreSQL looks at every file of a database to tell its size.</summary>
    private static readonly TimeSpan PostgresPeriod = TimeSpan.FromSeconds(10);

    private static readonly TimeSpan WarnAgainAfter = TimeSpan.FromHours(6);

    private SpaceForecast? forecast;
    private ElapsedTime? sampledAt;
    private long sampledBytes;
    private ElapsedTime toldAt;

    public async Task LookAsync(CancellationToken cancellation)
    {
        var committedBytes = gate.CommittedBytes;
        var reading = await gauge.ReadAsync(cancellation);
        gate.NoteReading(reading, committedBytes);

        // Before the sample, whose write may fail on a full disk.
        Report(reading);
        if (sampledAt is null || Clock.ElapsedNow() - sampledAt >= SpaceHistory.Slot)
        {
            await SampleAsync(reading, committedBytes, cancellation);
            Report(reading);
        }
    }

    protected override Task RunOnceAsync(CancellationToken cancellation) => LookAsync(cancellation);

    private async Task SampleAsync(SpaceReading reading, long committedBytes, CancellationToken cancellation)
    {
        var now = Clock.ReceivedNow();
        var kept = TimeSpan.FromDays(retention.RawDays);
        await history.AddAsync(reading, committedBytes - sampledBytes, now, SpaceForecast.Memory(kept), cancellation);
        sampledBytes = committedBytes;
        forecast = SpaceForecast.Of(await history.ReadAsync(now, cancellation), reading, kept, now);
        sampledAt = Clock.ElapsedNow();
    }

    private void Report(SpaceReading reading)
    {
        var before = outlook.Report;
        var report = SpaceReport.Of(reading, gate.Level, forecast, TimeSpan.FromDays(settings.WarnDays));
        outlook.Report = report;
        if (before is null && report.FreeBytes is null)
        {
            LogUnseen();
        }

        var hasChanged = report.State != (before?.State ?? SpaceState.Ok);
        var isReminderDue = report.State != SpaceState.Ok && Clock.ElapsedNow() - toldAt >= WarnAgainAfter;
        if (hasChanged || isReminderDue)
        {
            Tell(report);
        }
    }

    private void Tell(SpaceReport report)
    {
        toldAt = Clock.ElapsedNow();
        if (report.Warning is not { } warning)
        {
            LogAmple();
            return;
        }

        LogWarning(report.State == SpaceState.Low ? LogLevel.Warning : LogLevel.Error, warning);
    }

    [LoggerMessage(EventId = 120, Message = "{Warning}")]
    private partial void LogWarning(LogLevel level, string warning);

    [LoggerMessage(121, LogLevel.Information, "The store has enough space again")]
    private partial void LogAmple();

    [LoggerMessage(122, LogLevel.Information, "The store's disk cannot be seen. Set Space:LimitMegabytes to be warned before it is full")]
    private partial void LogUnseen();
}
