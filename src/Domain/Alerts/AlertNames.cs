namespace BsnCloud.Domain.Alerts;

public static class AlertKind
{
    public const string Fall = "fall";
    public const string LongLie = "long_lie";
    public const string BedExit = "bed_exit";
    public const string TurnDue = "turn_due";
    public const string Inactivity = "inactivity";
    public const string NoData = "no_data";
    public const string NodeSilent = "node_silent";
    public const string NotWorn = "not_worn";
    public const string LowBattery = "low_battery";
    public const string SensorFault = "sensor_fault";
}

public static class AlertState
{
    public const string Open = "open";
    public const string Acknowledged = "acknowledged";
    public const string Resolved = "resolved";
}

public static class AlertPriority
{
    public const string High = "high";
    public const string Medium = "medium";
    public const string Low = "low";
}

public static class AlertOutcome
{
    public const string Confirmed = "confirmed";
    public const string FalseAlarm = "false_alarm";
}
