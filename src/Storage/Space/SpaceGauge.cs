namespace BsnCloud.Storage.Space;

/// <param name="FreeBytes">What the store can still take, with the reserve. Null where the disk cannot be seen and no limit is set.</param>
internal sealed record SpaceReading(long UsedBytes, long? FreeBytes, long ReserveBytes);

/// <summary>Measures the store and the room that it has left. On SQLite it also keeps the <see cref="ReserveFile"/>.</summary>
internal sealed class SpaceGauge(Database database, SpaceSettings settings)
{
    // Without TimescaleDB the frames' table does not shrink: new rows take the place of deleted ones. This estimates that room from
    // the planner's statistics, and errs low: a row has 28 bytes of overhead, and pages are taken to be packed loosely.
    private const string PostgresReusable = """
        select greatest(0, pg_relation_size(c.oid) - 1.3 * greatest(c.reltuples, s.n_live_tup + s.n_dead_tup) * w.bytes)::bigint
        from pg_class c join pg_stat_all_tables s on s.relid = c.oid, lateral (
            select sum(avg_width) + 28 as bytes from pg_stats where schemaname = s.schemaname and tablename = s.relname and not inherited) w
        where c.oid = 'frames'::regclass
        """;

    public Task<SpaceReading> ReadAsync(CancellationToken cancellation) =>
        database.IsPostgres ? ReadPostgresAsync(cancellation) : ReadSqliteAsync(cancellation);

    private async Task<SpaceReading> ReadPostgresAsync(CancellationToken cancellation)
    {
        var used = await database.SizeAsync(cancellation) - await NumberAsync(PostgresReusable, cancellation);
        return new SpaceReading(used, LeftOfLimit(used), settings.ReserveBytes(volumeBytes: null));
    }

    private async Task<SpaceReading> ReadSqliteAsync(CancellationToken cancellation)
    {
        var folder = Path.GetDirectoryName(database.Location)!;
        var reserveFile = new ReserveFile(folder);
        var volume = Volume.Of(folder);
        var reserve = settings.ReserveBytes(volume?.TotalBytes);
        if (volume is null)
        {
            var size = await database.SizeAsync(cancellation);
            return new SpaceReading(size, LeftOfLimit(size), reserve);
        }

        // Before any query, which on a full disk may need the room.
        var onVolume = volume.AvailableBytes + reserveFile.HeldBytes;
        reserveFile.Tend(volume.AvailableBytes, reserve);

        // The file's free pages are room. Pages that are only in the write-ahead log have yet to find theirs.
        var used = await database.SizeAsync(cancellation);
        var inFile = new FileInfo(database.Location).Length - used;
        var free = Math.Clamp(onVolume + inFile, 0, LeftOfLimit(used) ?? long.MaxValue);
        return new SpaceReading(used, free, reserve);
    }

    private long? LeftOfLimit(long usedBytes) => settings.LimitBytes is { } limit ? Math.Max(0, limit - usedBytes) : null;

    private async Task<long> NumberAsync(string sql, CancellationToken cancellation)
    {
        var numbers = await database.ReadAsync(session => session.QueryAsync(sql, row => row.Int64(0)), cancellation);
        return numbers.FirstOrDefault();
    }
}
