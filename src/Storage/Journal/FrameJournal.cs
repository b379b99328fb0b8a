using System.Runtime.CompilerServices;
using BsnCloud.Domain;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Time;
using BsnCloud.Storage.Sql;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Storage.Journal;

/// <summary>A subject's stored frames, by measured time.</summary>
public sealed partial class FrameJournal(Database database, ILogger<FrameJournal> logger)
{
    private static readonly TimeSpan PageLength = TimeSpan.FromMinutes(10);

    private readonly FrameSql sql = FrameSql.For(database);

    /// <summary>
    /// The frames that overlap the range, whole and sorted by start, in flat memory. Frames that were sent again, cut at
    /// other boundaries, overlap each other. A row that cannot be read is logged and left out.
    /// </summary>
    public async IAsyncEnumerable<Frame> ReadAsync(
        int subjectKey, MeasuredTime from, MeasuredTime to, [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        var earliestStart = MeasuredTime.Max(MeasuredTime.Zero, from).PlusMs(-JournalFrame.MaxDurationMs);
        await foreach (var page in PagesAsync(subjectKey, new MeasuredRange(earliestStart, to), cancellation))
        {
            var rows = await database.ReadAsync(
                session => session.QueryAsync(sql.Range, FrameSql.Read, null, Parameters(subjectKey, page)), cancellation);
            foreach (var row in rows.OrderBy(row => row.StartMs).ThenBy(row => row.Part))
            {
                if (Decode(row) is { } frame && (frame.End > from || frame.Start >= from))
                {
                    yield return frame;
                }
            }
        }
    }

    /// <summary>Deletes all of a subject's frames, in steps short enough not to hold up ingest.</summary>
    public async Task EraseAsync(int subjectKey, CancellationToken cancellation)
    {
        await foreach (var page in PagesAsync(subjectKey, MeasuredRange.All, cancellation))
        {
            await database.WriteAsync(session => session.ExecuteAsync(sql.DeleteRange, null, Parameters(subjectKey, page)), cancellation);
        }
    }

    private static (string Name, long Value)[] Parameters(int subjectKey, MeasuredRange page) =>
        [("subject", subjectKey), ("from", page.From.UnixMs), ("to", page.To.UnixMs)];

    private static MeasuredRange ReadRange(ISqlRow row) => new(new MeasuredTime(row.Int64(0)), new MeasuredTime(row.Int64(1)));

    private async IAsyncEnumerable<MeasuredRange> PagesAsync(
        int subjectKey, MeasuredRange range, [EnumeratorCancellation] CancellationToken cancellation)
    {
        // A long range is first narrowed to what is stored, so that empty years cost nothing.
        if (range.To - PageLength > range.From)
        {
            var extent = await database.ReadAsync(
                session => session.QueryAsync(sql.Extent, ReadRange, null, ("subject", subjectKey)), cancellation);
            if (extent is not [var stored])
            {
                yield break;
            }

            range = new MeasuredRange(MeasuredTime.Max(range.From, stored.From), MeasuredTime.Min(range.To, stored.To));
        }

        for (var from = range.From; from < range.To; from += PageLength)
        {
            yield return new MeasuredRange(from, MeasuredTime.Min(from + PageLength, range.To));
        }
    }

    private Frame? Decode(FrameRow row)
    {
        try
        {
            return BinaryFrames.ReadSignal(row.Signal, "", new MeasuredTime(row.StartMs));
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
