using System.Numerics;

namespace BsnCloud.Night.Tests.Faults.Signals;

/// <summary>Field case 18: m/s² or mg sent as g, the reverse, or a wrong range.</summary>
internal sealed class WrongUnit(Setting setting) : SampleFault(setting)
{
    private readonly float factor = setting.Chance.Pick(9.80665f, 1 / 9.80665f, 1000, 0.001f, 2, 4, 0.5f, 0.25f);

    public override string Values => FormattableString.Invariant($"times {factor}");

    public override Duty Duty => Duty.ProtectOrTell;

    public override bool MustBeNamed => true;

    protected override string[] Words => ["unit", "range", "1 g at rest"];

    protected override Vector3 Alter(Vector3 g, TimeSpan age) => g * factor;
}
