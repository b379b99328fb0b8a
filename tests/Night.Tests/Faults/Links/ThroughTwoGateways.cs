namespace BsnCloud.Night.Tests.Faults.Links;

/// <summary>Field case 33: both gateways hear the sensors, and the second dates them seconds apart from the first.</summary>
internal sealed class ThroughTwoGateways(Setting setting) : Fault(setting, setting.Lasting())
{
    private readonly SimulatedGateway second = setting.Ward.OtherThan(setting.Resident.Gateway);
    private readonly TimeSpan error = setting.Chance.Seconds(2, 12) * setting.Chance.Pick(-1, 1);

    public override string Values => $"{second} off by {error.Text()}";

    public override bool Explains(Alert alert) => Says(alert, AlertKind.SensorFault, "clock", "gateways");

    public override IEnumerable<Packet> Alter(Packet packet) => [packet, packet.Redated(error) with { Gateway = second }];
}
