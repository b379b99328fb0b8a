using System.Numerics;

namespace BsnCloud.Night.Tests.Faults.Signals;

/// <summary>Field case 21: the sensor repeats one sample.</summary>
internal sealed class FrozenSamples(Setting setting) : SampleFault(setting)
{
    private Vector3? last;

    protected override string[] Words => ["frozen", "repeats", "same"];

    protected override Vector3 Alter(Vector3 g, TimeSpan age) => last ??= g;
}
