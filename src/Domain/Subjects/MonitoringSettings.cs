namespace BsnCloud.Domain.Subjects;

/// <summary>A subject's alert thresholds. A rule whose setting is null is off.</summary>
public sealed record MonitoringSettings
{
    public double LongLieMinutes { get; init; } = 5;

    /// <summary>How long the subject, or one of their nodes, may be silent.</summary>
    public double NoDataSeconds { get; init; } = 60;

    public double NotWornMinutes { get; init; } = 5;

    public double LowBatteryLevel { get; init; } = 0.15;

    /// <summary>When rising after lying raises an alert.</summary>
    public DailyHours? BedExit { get; init; }

    public double? TurnEveryMinutes { get; init; }

    public double? InactivityMinutes { get; init; }

    /// <summary>When stillness counts as inactivity, so that a night's sleep need not; null for all day.</summary>
    public DailyHours? InactivityHours { get; init; }

    /// <summary>A sentence for each setting that is out of range, by its name in JSON.</summary>
    public IEnumerable<(string Setting, string Problem)> Problems()
    {
        Limit[] limits =
        [
            new("longLieMinutes", LongLieMinutes, 0.1, 60),
            new("noDataSeconds", NoDataSeconds, 10, 86_400),
            new("notWornMinutes", NotWornMinutes, 0, 1_440),
            new("lowBatteryLevel", LowBatteryLevel, 0, 0.9),
            new("turnEveryMinutes", TurnEveryMinutes, 1, 1_440),
            new("inactivityMinutes", InactivityMinutes, 1, 1_440),
        ];
        return limits.Where(limit => !limit.IsKept).Select(limit => (limit.Name, limit.InWords));
    }

    private sealed record Limit(string Name, double? Value, double Min, double Max)
    {
        public bool IsKept => Value is null || (Value >= Min && Value <= Max);

        public string InWords => FormattableString.Invariant($"{Name} must be from {Min} to {Max}.");
    }
}
