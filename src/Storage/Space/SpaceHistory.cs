using BsnCloud.Domain.Time;
using BsnCloud.Storage.Sql;

namespace BsnCloud.Storage.Space;

/// <summary>The stored samples, which let a forecast outlive a restart and count the frames of every process.</summary>
internal sealed class SpaceHistory(Database database)
{
    public static readonly TimeSpan Slot = TimeSpan.FromMinutes(10);

    /// <summary>The first process to come in a slot gives its sizes. Each adds its own frames.</summary>
    public Task AddAsync(SpaceReading reading, long frameBytes, ReceivedTime now, TimeSpan memory, CancellationToken cancellation)
    {
        const string add = """
            insert into space_samples (at_ms, used_bytes, free_bytes, frame_bytes) values (@at, @used, @free, @frames)
            on conflict (at_ms) do update set frame_bytes = space_samples.frame_bytes + excluded.frame_bytes
            """;
        var slotMs = now.UnixMs - (now.UnixMs % (long)Slot.TotalMilliseconds);
        var freeBytes = reading.FreeBytes ?? SpaceSample.Unknown;
        return database.WriteAsync(
            async session =>
            {
                await session.ExecuteAsync(
                    add, null, ("at", slotMs), ("used", reading.UsedBytes), ("free", freeBytes), ("frames", frameBytes));
                return await session.ExecuteAsync("delete from space_samples where at_ms < @cut", null, ("cut", (now - memory).UnixMs));
            },
            cancellation);
    }

    /// <summary>Oldest first.</summary>
    public async Task<IReadOnlyList<SpaceSample>> ReadAsync(ReceivedTime until, CancellationToken cancellation)
    {
        const string sql = "select at_ms, used_bytes, free_bytes, frame_bytes from space_samples where at_ms <= @until order by at_ms";
        return await database.ReadAsync(session => session.QueryAsync(sql, ReadSample, null, ("until", until.UnixMs)), cancellation);
    }

    private static SpaceSample ReadSample(ISqlRow row) => new(row.Int64(0), row.Int64(1), row.Int64(2), row.Int64(3));
}
