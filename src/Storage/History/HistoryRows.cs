using BsnCloud.Domain.Time;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace BsnCloud.Storage.History;

public enum Track
{
    Posture = 0,
    Bout = 1,

    /// <summary>A second-long span at each turn in bed.</summary>
    Turn = 2,
}

/// <summary>
/// A stored span. Those of one track never overlap, and never cross a full hour of UTC, so a query finds all that it
/// needs from the hour of its start onwards. Readers join the pieces.
/// </summary>
public sealed record SpanRow(int SubjectKey, Track Track, long StartMs, long EndMs, string Label, float Confidence)
{
    internal static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    public static MeasuredTime HourOf(MeasuredTime time) => time.FloorTo(Hour);
}

public sealed record StepRow(int SubjectKey, long MinuteMs, int Steps)
{
    public static MeasuredTime MinuteOf(MeasuredTime time) => time.FloorTo(TimeSpan.FromMinutes(1));
}

/// <summary>
/// Counts the writes to one UTC day of a subject's history that came more than <see cref="SettledAfter"/> after their
/// measured time. What was computed from settled history holds for as long as the count does; no row means zero.
/// </summary>
public sealed record HistoryRevision(int SubjectKey, long DayMs, int Revision)
{
    public const long DayLengthMs = 86_400_000;
    public static readonly TimeSpan SettledAfter = TimeSpan.FromMinutes(10);

    internal static readonly TimeSpan Day = TimeSpan.FromMilliseconds(DayLengthMs);

    internal static MeasuredTime DayOf(MeasuredTime time) => time.FloorTo(Day);
}

internal sealed class HistoryMapping :
    IEntityTypeConfiguration<SpanRow>, IEntityTypeConfiguration<StepRow>, IEntityTypeConfiguration<HistoryRevision>
{
    public void Configure(EntityTypeBuilder<SpanRow> builder) => builder.HasKey(span => new { span.SubjectKey, span.Track, span.StartMs });

    public void Configure(EntityTypeBuilder<StepRow> builder) => builder.HasKey(row => new { row.SubjectKey, row.MinuteMs });

    public void Configure(EntityTypeBuilder<HistoryRevision> builder) => builder.HasKey(row => new { row.SubjectKey, row.DayMs });
}
