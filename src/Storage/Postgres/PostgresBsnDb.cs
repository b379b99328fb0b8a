using BsnCloud.Storage.Journal;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace BsnCloud.Storage.Postgres;

internal sealed class PostgresBsnDb(DbContextOptions<PostgresBsnDb> options) : BsnDb(options)
{
    protected override void ConfigureConventions(ModelConfigurationBuilder configurationBuilder) =>
        configurationBuilder.Properties<DateTimeOffset>().HaveConversion<UtcMilliseconds>();

    protected override void OnModelCreating(ModelBuilder builder)
    {
        base.OnModelCreating(builder);
        builder.Entity<FrameRow>().HasKey(frame => new { frame.SubjectKey, frame.StartMs, frame.Part });
    }

    /// <summary>Npgsql takes UTC only, and both databases should keep the same precision.</summary>
    private sealed class UtcMilliseconds() : ValueConverter<DateTimeOffset, DateTimeOffset>(
        time => DateTimeOffset.FromUnixTimeMilliseconds(time.ToUnixTimeMilliseconds()), time => time);
}
