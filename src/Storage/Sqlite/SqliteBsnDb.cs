using BsnCloud.Storage.Journal;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace BsnCloud.Storage.Sqlite;

internal sealed class SqliteBsnDb(DbContextOptions<SqliteBsnDb> options) : BsnDb(options)
{
    protected override void ConfigureConventions(ModelConfigurationBuilder configurationBuilder) =>
        configurationBuilder.Properties<DateTimeOffset>().HaveConversion<UnixMilliseconds>();

    protected override void OnModelCreating(ModelBuilder builder)
    {
        base.OnModelCreating(builder);

        // SQLite rewrites a whole page for each change. Leading with a slot of time keeps a commit's keys on a few pages.
        builder.Entity<FrameRow>().Property<long>("Slot");
        builder.Entity<FrameRow>().HasKey("Slot", nameof(FrameRow.SubjectKey), nameof(FrameRow.StartMs), nameof(FrameRow.Part));
    }

    private sealed class UnixMilliseconds() : ValueConverter<DateTimeOffset, long>(
        time => time.ToUnixTimeMilliseconds(), milliseconds => DateTimeOffset.FromUnixTimeMilliseconds(milliseconds));
}
