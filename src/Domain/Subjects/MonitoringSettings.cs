namespace BsnCloud.Domain.Subjects;

/// <summary>A subject's alert thresholds. A rule whose setting is null is off.</summary>
public sealed record MonitoringSettings
{
    public double LongLieMinutes { get; init; } = 5;

    public double NoDataSeconds { get; init; } = 60;

    public double NotWornMinutes { get; init; } = 5;

    public double LowBatteryLevel { get; init; } = 0.15;

    public BedExitHours? BedExit { get; init; }

    public double? TurnEveryMinutes { get; init; }

    public double? InactivityMinutes { get; init; }
}

/// <summary>Local times between which rising after lying raises an alert. They may span midnight; equal times mean all day.</summary>
public sealed record BedExitHours(TimeOnly From, TimeOnly To);
