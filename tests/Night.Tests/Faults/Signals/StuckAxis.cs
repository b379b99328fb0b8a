using System.Numerics;

namespace BsnCloud.Night.Tests.Faults.Signals;

/// <summary>Field case 19: one axis keeps its last value, or zero, or the end of its range.</summary>
internal sealed class StuckAxis(Setting setting) : SampleFault(setting)
{
    private readonly int axis = setting.Chance.Below(3);
    private float? value = setting.Chance.Pick<float?>(null, 0, 2, -2);

    public override string Values => FormattableString.Invariant($"{"xyz"[axis]} at {value} g");

    protected override string[] Words => ["stuck", "1 g at rest"];

    protected override Vector3 Alter(Vector3 g, TimeSpan age)
    {
        value ??= g[axis];
        g[axis] = value.Value;
        return g;
    }
}
