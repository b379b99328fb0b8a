namespace BsnCloud.Night.Tests.Faults.Clocks;

/// <summary>A device's clock is wrong for a while, and then right again.</summary>
internal abstract class ClockFault(Setting setting, Period period, TimeSpan error) : Fault(setting, period)
{
    public override string Values => $"off by {error.Text()}";

    public override bool Explains(Alert alert) => Says(alert, AlertKind.SensorFault, "clock");

    public override IEnumerable<Packet> Alter(Packet packet) => [packet.Redated(error)];
}
