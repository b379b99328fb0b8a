using BsnCloud.Domain;
using BsnCloud.Domain.Journal;

namespace BsnCloud.Storage.Journal;

/// <summary>The journal in the order of arrival: what a worker reads when the bus has not brought it everything.</summary>
public sealed class ArrivalLog(Database database)
{
    private readonly FrameSql sql = FrameSql.For(database);

    /// <summary>The newest sequence number of each partition.</summary>
    public async Task<IReadOnlyList<long>> HeadsAsync(CancellationToken cancellation) => await database.ReadAsync(
        session => session.QueryAsync("select sequence from arrival_heads order by partition", row => row.Int64(0)), cancellation);

    /// <summary>The next few arrivals after a sequence number. Their frames have no signals yet.</summary>
    public async Task<IReadOnlyList<Arrival>> ReadAsync(int partition, long afterSequence, CancellationToken cancellation) =>
        await database.ReadAsync(
            session => session.QueryAsync(
                "select sequence, received_at_ms, frames from arrivals where partition = @p and sequence > @after order by sequence limit 64",
                row => new Arrival(partition, row.Int64(0), row.Int64(1), StoredFormat.Read(row.Bytes(2), Arrival.ReadFrames)),
                null,
                ("p", partition),
                ("after", afterSequence)),
            cancellation);

    /// <summary>Fills in the signals. Frames that were erased or have expired since they arrived are left out.</summary>
    public async Task<IReadOnlyList<Arrival>> WithSignalsAsync(IReadOnlyList<Arrival> arrivals, CancellationToken cancellation)
    {
        var stored = await database.ReadAsync(session => sql.FindAsync(session, arrivals.SelectMany(a => a.Frames)), cancellation);
        IEnumerable<JournalFrame> Fill(JournalFrame frame) => stored[(frame.SubjectKey, frame.StartMs)]
            .Where(row => row.Part == frame.Part)
            .Select(row => frame with { Signal = row.Signal });
        return [.. arrivals.Select(arrival => arrival with { Frames = [.. arrival.Frames.SelectMany(Fill)] })];
    }
}
