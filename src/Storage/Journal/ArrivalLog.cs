using BsnCloud.Domain;
using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Time;
using BsnCloud.Storage.Sql;

namespace BsnCloud.Storage.Journal;

/// <summary>The journal in the order of arrival: what a worker reads when the bus has not brought it everything.</summary>
public sealed class ArrivalLog(Database database)
{
    private readonly FrameSql frameSql = FrameSql.For(database);

    /// <summary>The newest sequence number of each partition.</summary>
    public async Task<IReadOnlyList<long>> HeadsAsync(CancellationToken cancellation)
    {
        const string sql = "select sequence from arrival_heads order by partition";
        return await database.ReadAsync(session => session.QueryAsync(sql, row => row.Int64(0)), cancellation);
    }

    /// <summary>The next few arrivals after a sequence number. Their frames have no signals yet.</summary>
    public async Task<IReadOnlyList<Arrival>> ReadAsync(int partition, long afterSequence, CancellationToken cancellation)
    {
        const string sql =
            "select sequence, received_at_ms, frames from arrivals where partition = @p and sequence > @after order by sequence limit 64";
        Arrival Read(ISqlRow row) =>
            new(partition, row.Int64(0), new ReceivedTime(row.Int64(1)), StoredFormat.Read(row.Bytes(2), Arrival.ReadFrames));

        return await database.ReadAsync(
            session => session.QueryAsync(sql, Read, null, ("p", partition), ("after", afterSequence)), cancellation);
    }

    /// <summary>Fills in the signals. Frames that were erased or have expired since they arrived are left out.</summary>
    public async Task<IReadOnlyList<Arrival>> WithSignalsAsync(IReadOnlyList<Arrival> arrivals, CancellationToken cancellation)
    {
        var frames = arrivals.SelectMany(arrival => arrival.Frames);
        var stored = await database.ReadAsync(session => frameSql.FindAsync(session, frames), cancellation);
        IEnumerable<JournalFrame> Fill(JournalFrame frame)
        {
            if (frame.IsRefused)
            {
                return [frame];
            }

            return stored[FrameKey.Of(frame)].Where(row => row.Part == frame.Part).Select(row => frame with { Signal = row.Signal });
        }

        return [.. arrivals.Select(arrival => arrival with { Frames = [.. arrival.Frames.SelectMany(Fill)] })];
    }
}
