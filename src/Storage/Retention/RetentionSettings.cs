namespace BsnCloud.Storage.Retention;

/// <summary>The configuration section <c>Retention</c>. What has no limit is kept for ever.</summary>
public sealed record RetentionSettings
{
    public double RawDays { get; init; } = 7;

    /// <summary>While space is short, frames may be deleted down to this age. Without it, none goes before its time.</summary>
    public double? RawDaysWhenShort { get; init; }

    /// <summary>Postures, bouts, turns and steps.</summary>
    public double? HistoryDays { get; init; }

    /// <summary>Resolved alerts only.</summary>
    public double? AlertDays { get; init; }

    internal bool IsValid =>
        new[] { RawDays, RawDaysWhenShort, HistoryDays, AlertDays }.All(days => days is null or (> 0 and <= 36_500));
}
