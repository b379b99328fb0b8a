using System.Runtime.InteropServices;
using BsnCloud.Domain;
using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Time;
using BsnCloud.Storage.Sql;

namespace BsnCloud.Storage.Journal;

/// <param name="Outcomes">One for each frame given, in order.</param>
public sealed record JournalCommit(IReadOnlyList<FrameOutcome> Outcomes, IReadOnlyList<Arrival> Arrivals);

/// <summary>Adds frames to the journal, many to a commit.</summary>
public sealed class JournalWriter(Database database)
{
    private readonly FrameSql sql = FrameSql.For(database);

    // Nearly always no frame of a batch is stored yet. Looking first is for while that has just proved wrong.
    private bool lookFirst;

    public async Task<JournalCommit> AppendAsync(
        IReadOnlyList<JournalFrame> frames, ReceivedTime receivedAt, CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                return await database.WriteAsync(session => AppendAsync(session, frames, receivedAt), cancellation);
            }
            catch (KeyTakenException)
            {
                lookFirst = true;
            }
        }
    }

    /// <summary>What is neither stored nor earlier in this batch, and what conflicts with that, in the order of arrival.</summary>
    private static List<JournalFrame> PickArrived(
        IReadOnlyList<JournalFrame> frames, ILookup<FrameKey, FrameRow>? stored, FrameOutcome[] outcomes)
    {
        var partsByKey = new Dictionary<FrameKey, byte[][]>(frames.Count);
        var arrived = new List<JournalFrame>(frames.Count);
        for (var i = 0; i < frames.Count; i++)
        {
            var key = FrameKey.Of(frames[i]);
            ref var parts = ref CollectionsMarshal.GetValueRefOrAddDefault(partsByKey, key, out _);
            parts ??= stored is null ? [] : [.. stored[key].Select(row => row.Signal)];

            var (outcome, newSignal, refused) = SameStart.Merge(frames[i], parts);
            outcomes[i] = outcome;
            if (refused is not null)
            {
                arrived.Add(frames[i] with { Part = JournalFrame.RefusedPart, Signal = refused });
            }

            if (newSignal is not null)
            {
                arrived.Add(frames[i] with { Part = parts.Length, Signal = newSignal });
                parts = [.. parts, newSignal];
            }
        }

        return arrived;
    }

    private static byte[] KeysOf(Arrival arrival) =>
        StoredFormat.Write(arrival.Frames, static (writer, frames) => Arrival.WriteFrames(writer, frames, withSignals: false));

    private async Task<JournalCommit> AppendAsync(SqlSession session, IReadOnlyList<JournalFrame> frames, ReceivedTime receivedAt)
    {
        var stored = lookFirst ? await sql.FindAsync(session, frames) : null;
        lookFirst = stored?.Count > 0;

        var outcomes = new FrameOutcome[frames.Count];
        var arrived = PickArrived(frames, stored, outcomes);
        if (arrived.Count == 0)
        {
            return new JournalCommit(outcomes, []);
        }

        // One order for every process, so that two that insert the same frames cannot deadlock.
        var fresh = arrived.FindAll(frame => !frame.IsRefused);
        fresh.Sort((a, b) => (a.SubjectKey, a.Start.UnixMs, a.Part).CompareTo((b.SubjectKey, b.Start.UnixMs, b.Part)));
        var inserted = await session.ExecuteAsync(sql.Insert, FrameSql.RowsOf(fresh));
        if (inserted != fresh.Count)
        {
            throw new KeyTakenException();
        }

        return new JournalCommit(outcomes, await LogArrivalsAsync(session, arrived, receivedAt));
    }

    /// <summary>The heads stay locked until the commit, which is what puts sequence numbers in the order of the commits.</summary>
    private async Task<List<Arrival>> LogArrivalsAsync(SqlSession session, List<JournalFrame> arrived, ReceivedTime receivedAt)
    {
        var byPartition = arrived.ToLookup(frame => Partitions.Of(frame.SubjectKey));
        var partitionBits = byPartition.Sum(group => 1L << group.Key);
        var inOneOrder = database.IsPostgres ? " order by partition for update" : "";
        var chosen = "select partition from arrival_heads where (@bits >> partition) & 1 = 1" + inOneOrder;
        var arrivals = await session.QueryAsync(
            $"update arrival_heads set sequence = sequence + 1 where partition in ({chosen}) returning partition, sequence",
            row => new Arrival(row.Int32(0), row.Int64(1), receivedAt, [.. byPartition[row.Int32(0)]]),
            null,
            ("bits", partitionBits));

        var rows = Rows.Of(arrivals)
            .With("partition", arrival => arrival.Partition)
            .With("sequence", arrival => arrival.Sequence)
            .With("frames", KeysOf);
        const string insert = "insert into arrivals (partition, sequence, frames, received_at_ms) select r.*, @at from {rows}";
        await session.ExecuteAsync(insert, rows, ("at", receivedAt.UnixMs));
        return arrivals;
    }

    private sealed class KeyTakenException : Exception;
}
