using BsnCloud.Domain.Postures;
using BsnCloud.Simulation.People;

namespace BsnCloud.Night.Tests.Faults.Signals;

/// <summary>Field case 34: another person's sensor is sent under the same name.</summary>
internal sealed class TwoWearers(Setting setting) : Fault(setting, setting.Lasting())
{
    private readonly TimeSpan offset = setting.Chance.Seconds(0.02, 0.98);

    private readonly SimulatedPerson other = new(setting.Resident.Subject.Id, setting.Chance.NextSeed(), [setting.Resident.Trunk])
    {
        Activity = setting.Chance.Pick(Posture.Supine, Posture.Sitting, Posture.Walking),
    };

    public override string Values => $"the other is {other.Activity}, {offset.Text()} later";

    public override Duty Duty => Duty.ProtectOrTell;

    public override bool Explains(Alert alert) => Says(alert, AlertKind.SensorFault, "two ");

    public override IEnumerable<Packet> Alter(Packet packet) =>
        [packet, packet with { Frame = other.Next(packet.Frame.Start + offset), Due = packet.Due + offset }];
}
