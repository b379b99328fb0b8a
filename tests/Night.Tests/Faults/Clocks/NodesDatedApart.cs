namespace BsnCloud.Night.Tests.Faults.Clocks;

/// <summary>Field case 32: a person's nodes come in frames of their own, and one node's clock is seconds off.</summary>
internal sealed class NodesDatedApart(Setting setting) : Fault(setting, setting.Lasting())
{
    private readonly string node = setting.Chance.Pick(setting.Resident.Nodes);
    private readonly TimeSpan error = setting.Chance.Seconds(4, 20) * setting.Chance.Pick(-1, 1);

    public override string Values => $"{node} off by {error.Text()}";

    public override Duty Duty => Duty.ProtectOrTell;

    public override bool Explains(Alert alert) => Says(alert, AlertKind.SensorFault, "clock");

    public override IEnumerable<Packet> Alter(Packet packet)
    {
        foreach (var signal in packet.Frame.Nodes)
        {
            var alone = packet.WithNodes([signal]);
            yield return signal.Node == node ? alone.Redated(error) : alone;
        }
    }
}
