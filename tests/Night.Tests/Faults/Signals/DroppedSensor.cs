using System.Numerics;
using BsnCloud.Domain.Postures;

namespace BsnCloud.Night.Tests.Faults.Signals;

/// <summary>Field case 23: the sensor drops freely from a standing person, and lies on the floor until it is picked up.</summary>
internal sealed class DroppedSensor(Setting setting) : SampleFault(setting)
{
    private const double NoiseG = 0.005;

    private static readonly TimeSpan Bouncing = FromMilliseconds(60);
    private static readonly TimeSpan PickingUp = FromSeconds(2);

    private readonly TimeSpan falling = setting.Chance.Seconds(0.4, 0.52);
    private readonly float impactG = (float)setting.Chance.Between(4, 12);
    private readonly Vector3 up = setting.Chance.Pick(Vector3.UnitX, -Vector3.UnitX, Vector3.UnitY);

    public override string Values => FormattableString.Invariant($"falls {falling.Text()}, hits with {impactG:0.0} g, lies on {up}");

    protected override string[] Words => ["drop"];

    public override bool Explains(Alert alert) => base.Explains(alert) || alert.Kind == AlertKind.NotWorn;

    public override string? ActivityAt(ReceivedTime time) => (time - Period.From).Duration() < FromSeconds(10) ? Posture.Standing : null;

    protected override Vector3 Alter(Vector3 g, TimeSpan age)
    {
        var noise = new Vector3(Noise(), Noise(), Noise());
        if (age < falling)
        {
            return noise;
        }

        if (age < falling + Bouncing)
        {
            return up * impactG;
        }

        var left = Period.Until - Period.From - age;
        return Vector3.Lerp(g, up + noise, (float)Math.Min(1, left / PickingUp));
    }

    private float Noise() => (float)Chance.Between(-NoiseG, NoiseG);
}
