namespace BsnCloud.Night.Tests.Faults.Signals;

/// <summary>Field case 38, for minutes: the node that finds falls is dead while the others send.</summary>
internal sealed class TrunkNodeDead(Setting setting) : Fault(setting, setting.Lasting())
{
    public override Duty Duty => Duty.Tell;

    public override bool Explains(Alert alert) => alert.Kind == AlertKind.NodeSilent && alert.Node == Resident.Trunk;

    public override IEnumerable<Packet> Alter(Packet packet) =>
        [packet.WithNodes(packet.Frame.Nodes.Where(node => node.Node != Resident.Trunk))];
}
