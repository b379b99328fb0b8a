using System.Runtime.InteropServices;
using BsnCloud.Domain;
using BsnCloud.Domain.Journal;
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

    public async Task<JournalCommit> AppendAsync(IReadOnlyList<JournalFrame> frames, long receivedAtMs, CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                return await database.WriteAsync(session => AppendAsync(session, frames, receivedAtMs), cancellation);
            }
            catch (KeyTakenException)
            {
                lookFirst = true;
            }
        }
    }

    private async Task<JournalCommit> AppendAsync(SqlSession session, IReadOnlyList<JournalFrame> frames, long receivedAtMs)
    {
        var stored = lookFirst ? await sql.FindAsync(session, frames) : null;
        lookFirst = stored?.Count > 0;

        var parts = new Dictionary<(int, long), byte[][]>(frames.Count);
        var outcomes = new FrameOutcome[frames.Count];
        var fresh = new List<JournalFrame>(frames.Count);
        for (var i = 0; i < frames.Count; i++)
        {
            var key = (frames[i].SubjectKey, frames[i].StartMs);
            var signal = AddPart(parts, key, stored, frames[i], out outcomes[i], out var part);
            if (signal is not null)
            {
                fresh.Add(frames[i] with { Part = part, Signal = signal });
            }
        }

        // One order for every process, so that two that insert the same frames cannot deadlock.
        fresh.Sort((a, b) => (a.SubjectKey, a.StartMs, a.Part).CompareTo((b.SubjectKey, b.StartMs, b.Part)));
        return await session.ExecuteAsync(sql.Insert, FrameSql.RowsOf(fresh)) == fresh.Count
            ? new JournalCommit(outcomes, await LogArrivalsAsync(session, fresh, receivedAtMs))
            : throw new KeyTakenException();
    }

    private static byte[]? AddPart(
        Dictionary<(int, long), byte[][]> parts,
        (int, long) key,
        ILookup<(int, long), FrameRow>? stored,
        JournalFrame frame,
        out FrameOutcome outcome,
        out int part)
    {
        ref var known = ref CollectionsMarshal.GetValueRefOrAddDefault(parts, key, out _);
        known ??= stored is null ? [] : [.. stored[key].Select(row => row.Signal)];
        part = known.Length;
        (outcome, var signal) = SameStart.Merge(frame, known);
        if (signal is not null)
        {
            known = [.. known, signal];
        }

        return signal;
    }

    /// <summary>The heads stay locked until the commit, which is what puts sequence numbers in the order of the commits.</summary>
    private async Task<List<Arrival>> LogArrivalsAsync(SqlSession session, List<JournalFrame> fresh, long receivedAtMs)
    {
        var byPartition = fresh.ToLookup(frame => Partitions.Of(frame.SubjectKey));
        var mask = byPartition.Sum(group => 1L << group.Key);
        var chosen = "select partition from arrival_heads where (@mask >> partition) & 1 = 1"
            + (database.IsPostgres ? " order by partition for update" : "");
        var arrivals = mask == 0 ? [] : await session.QueryAsync(
            $"update arrival_heads set sequence = sequence + 1 where partition in ({chosen}) returning partition, sequence",
            row => new Arrival(row.Int32(0), row.Int64(1), receivedAtMs, [.. byPartition[row.Int32(0)]]),
            null,
            ("mask", mask));
        await session.ExecuteAsync(
            "insert into arrivals (partition, sequence, frames, received_at_ms) select r.*, @at from {rows}",
            Rows.Of(arrivals)
                .With("partition", arrival => arrival.Partition)
                .With("sequence", arrival => arrival.Sequence)
                .With("frames",
                    arrival => StoredFormat.Write(arrival.Frames, (to, keys) => Arrival.WriteFrames(to, keys, withSignals: false))),
            ("at", receivedAtMs));
        return arrivals;
    }

    private sealed class KeyTakenException : Exception;
}
