namespace BsnCloud.Night.Tests.Faults.Clocks;

/// <summary>Field case 29: after a stall, the frames that waited come in a burst, each dated by its arrival.</summary>
internal sealed class DatedByArrival(Setting setting) : Fault(setting, setting.Around(setting.Chance.Seconds(3, 12)))
{
    private readonly TimeSpan apart = setting.Chance.Seconds(0.002, 0.03);

    public override string Values => $"{apart.Text()} apart";

    public override bool Delays => true;

    public override bool Explains(Alert alert) => Says(alert, AlertKind.SensorFault, "clock");

    public override IEnumerable<Packet> Alter(Packet packet)
    {
        var placeInBurst = Math.Ceiling((packet.Taken - Period.From).TotalSeconds);
        var arrival = Period.Until + (apart * placeInBurst);
        if (arrival <= packet.Due)
        {
            return [packet];
        }

        return [packet.Redated(arrival - packet.Due) with { Due = arrival }];
    }
}
