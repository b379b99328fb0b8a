using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Time;
using BsnCloud.Storage.Journal;

namespace BsnCloud.Storage.Health;

/// <summary>
/// Proves that frames can be stored while none come: one commit writes to the journal's tables and takes it all back, so that no
/// reader sees it.
/// </summary>
public sealed class TrialCommit(Database database)
{
    private const int Nobody = -1;

    /// <summary>More than a page of SQLite's, so that a gap in an old page cannot hide a full disk.</summary>
    private static readonly byte[] Signal = new byte[8192];

    private readonly FrameSql frames = FrameSql.For(database);

    public Task RunAsync(CancellationToken cancellation)
    {
        var start = database.Clock.ReceivedNow().AsMeasured();
        var rows = FrameSql.RowsOf([new JournalFrame(Nobody, start, start, Part: 0, Guid.Empty, Signal)]);
        return database.WriteAsync(
            async session =>
            {
                await session.ExecuteAsync(frames.Insert, rows);
                await session.ExecuteAsync(frames.DeleteRange, null, ("subject", Nobody), ("from", start.UnixMs), ("to", start.UnixMs + 1));
                return await session.ExecuteAsync("update arrival_heads set sequence = sequence where partition = 0");
            },
            cancellation);
    }
}
