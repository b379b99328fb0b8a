using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Time;
using BsnCloud.Storage.Sql;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace BsnCloud.Storage.Workers;

/// <summary>How far the work that alerts rest on has come. What was never done has the default time.</summary>
/// <param name="DecodedUntil">For each partition: what was received before this is decoded, and its falls and statuses are stored.</param>
/// <param name="RulesRanAt">When the alert rules last ran to their end.</param>
public sealed record AlertingProgress(IReadOnlyList<ReceivedTime> DecodedUntil, ReceivedTime RulesRanAt);

public readonly record struct PartitionProgress(int Partition, ReceivedTime DecodedUntil);

/// <summary>Workers write their progress here, so that any process can prove that a fall would be alerted.</summary>
public sealed class ProgressStore(Database database)
{
    /// <summary>The row after those of the partitions.</summary>
    private const int RulesRow = Partitions.Count;

    public async Task<AlertingProgress> ReadAsync(CancellationToken cancellation)
    {
        const string sql = "select part, until_ms from progress";
        var rows = await database.ReadAsync(session => session.QueryAsync(sql, ReadRow), cancellation);
        var times = rows.ToDictionary(row => row.Part, row => new ReceivedTime(row.UntilMs));
        return new AlertingProgress([.. Partitions.All.Select(times.GetValueOrDefault)], times.GetValueOrDefault(RulesRow));
    }

    public Task NoteRulesRanAsync(ReceivedTime at, CancellationToken cancellation) =>
        database.WriteAsync(session => WriteAsync(session, [new ProgressRow(RulesRow, at.UnixMs)]), cancellation);

    /// <summary>As part of a worker's beat.</summary>
    internal static Task<int> NoteDecodedAsync(SqlSession session, IEnumerable<PartitionProgress> partitions) =>
        WriteAsync(session, [.. partitions.Select(done => new ProgressRow(done.Partition, done.DecodedUntil.UnixMs))]);

    private static ProgressRow ReadRow(ISqlRow row) => new(row.Int32(0), row.Int64(1));

    private static Task<int> WriteAsync(SqlSession session, List<ProgressRow> rows)
    {
        const string sql = """
            insert into progress (part, until_ms) select * from {rows} where true
            on conflict (part) do update set until_ms = excluded.until_ms
            """;
        return session.ExecuteAsync(sql, Rows.Of(rows).With("part", row => row.Part).With("until_ms", row => row.UntilMs));
    }
}

internal sealed record ProgressRow(int Part, long UntilMs);

internal sealed class ProgressMapping : IEntityTypeConfiguration<ProgressRow>
{
    public void Configure(EntityTypeBuilder<ProgressRow> builder)
    {
        builder.ToTable("progress").HasKey(row => row.Part);
        builder.Property(row => row.Part).ValueGeneratedNever();
    }
}
