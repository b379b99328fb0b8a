using System.Runtime.CompilerServices;
using BsnCloud.Domain;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Journal;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Storage.Journal;

/// <summary>A subject's stored frames, by measured time.</summary>
public sealed partial class FrameJournal(Database database, ILogger<FrameJournal> logger)
{
    private const long PageMs = 600_000;

    private readonly FrameSql sql = FrameSql.For(database);

    /// <summary>
    /// The frames that overlap the range, whole and sorted by start, in flat memory. Frames that were sent again, cut at
    /// other boundaries, overlap each other. A row that cannot be read is logged and left out.
    /// </summary>
    public async IAsyncEnumerable<Frame> ReadAsync(
        int subjectKey, long fromMs, long toMs, [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        await foreach (var (from, to) in PagesAsync(subjectKey, Math.Max(0, fromMs) - JournalFrame.MaxDurationMs, toMs, cancellation))
        {
            var rows = await database.ReadAsync(
                session => session.QueryAsync(sql.Range, FrameSql.Read, null, ("subject", subjectKey), ("from", from), ("to", to)),
                cancellation);
            rows.Sort((a, b) => (a.StartMs, a.Part).CompareTo((b.StartMs, b.Part)));
            foreach (var row in rows)
            {
                if (Decode(row) is { } frame && (frame.EndMs > fromMs || frame.StartMs >= fromMs))
                {
                    yield return frame;
                }
            }
        }
    }

    /// <summary>Deletes all of a subject's frames, in steps short enough not to hold up ingest.</summary>
    public async Task EraseAsync(int subjectKey, CancellationToken cancellation)
    {
        await foreach (var (from, to) in PagesAsync(subjectKey, 0, long.MaxValue, cancellation))
        {
            await database.WriteAsync(
                session => session.ExecuteAsync(sql.DeleteRange, null, ("subject", subjectKey), ("from", from), ("to", to)), cancellation);
        }
    }

    private async IAsyncEnumerable<(long FromMs, long ToMs)> PagesAsync(
        int subjectKey, long fromMs, long toMs, [EnumeratorCancellation] CancellationToken cancellation)
    {
        if (toMs - PageMs > fromMs)
        {
            var extent = await database.ReadAsync(
                session => session.QueryAsync(sql.Extent, row => (row.Int64(0), row.Int64(1)), null, ("subject", subjectKey)),
                    cancellation);
            (fromMs, toMs) = extent is [var (first, end)] ? (Math.Max(fromMs, first), Math.Min(toMs, end)) : (0, 0);
        }

        for (var from = fromMs; from < toMs; from += PageMs)
        {
            yield return (from, Math.Min(from + PageMs, toMs));
        }
    }

    private Frame? Decode(FrameRow row)
    {
        try
        {
            return BinaryFrames.ReadSignal(row.Signal, "", row.StartMs);
        }
        catch (Exception failure) when (failure is InputException or InvalidDataException)
        {
            LogUnreadable(row.SubjectKey, row.StartMs, failure.Message);
            return null;
        }
    }

    [LoggerMessage(100, LogLevel.Error, "The stored frame of subject {SubjectKey} at {StartMs} cannot be read: {Cause}")]
    private partial void LogUnreadable(int subjectKey, long startMs, string cause);
}
