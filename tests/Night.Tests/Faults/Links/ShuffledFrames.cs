namespace BsnCloud.Night.Tests.Faults.Links;

/// <summary>Field case 2: frames overtake each other, and some come twice.</summary>
internal sealed class ShuffledFrames(Setting setting) : Fault(setting, setting.Lasting())
{
    private const double Repeated = 0.3;

    private readonly TimeSpan longestDelay = setting.Chance.Seconds(1, 5);

    public override string Values => $"by up to {longestDelay.Text()}";

    public override IEnumerable<Packet> Alter(Packet packet)
    {
        yield return packet with { Due = packet.Due + (longestDelay * Chance.Between(0, 1)) };
        if (Chance.Of(Repeated))
        {
            yield return packet with { Due = packet.Due + Chance.Seconds(0, 20) };
        }
    }
}
