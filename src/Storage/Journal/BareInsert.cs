using System.Diagnostics;
using BsnCloud.Domain.Journal;

namespace BsnCloud.Storage.Journal;

/// <summary>The ceiling for any durable service: ready-made frames inserted into the journal's table, and nothing else done.</summary>
public static class BareInsert
{
    public const int FramesACommit = 500;

    /// <returns>Frames a second.</returns>
    public static async Task<double> MeasureAsync(
        Database database, IEnumerable<JournalFrame> frames, TimeSpan duration, CancellationToken cancellation)
    {
        var (count, watch) = (0L, Stopwatch.StartNew());
        foreach (var batch in frames.Chunk(FramesACommit).TakeWhile(_ => watch.Elapsed < duration))
        {
            count += await database.WriteAsync(
                session => session.ExecuteAsync(FrameSql.For(database).Insert, FrameSql.RowsOf(batch)), cancellation);
        }

        return count / watch.Elapsed.TotalSeconds;
    }
}
