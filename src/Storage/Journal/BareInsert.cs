using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Time;

namespace BsnCloud.Storage.Journal;

/// <summary>The ceiling for any durable service: ready-made frames inserted into the journal's table, and nothing else done.</summary>
public static class BareInsert
{
    public const int FramesACommit = 500;

    /// <returns>Frames a second.</returns>
    public static async Task<double> MeasureAsync(
        Database database, IEnumerable<JournalFrame> frames, TimeSpan duration, CancellationToken cancellation)
    {
        var insert = FrameSql.For(database).Insert;
        var started = database.Clock.ElapsedNow();
        var count = 0L;
        foreach (var batch in frames.Chunk(FramesACommit))
        {
            if (database.Clock.ElapsedNow() - started >= duration)
            {
                break;
            }

            count += await database.WriteAsync(session => session.ExecuteAsync(insert, FrameSql.RowsOf(batch)), cancellation);
        }

        return count / (database.Clock.ElapsedNow() - started).TotalSeconds;
    }
}
