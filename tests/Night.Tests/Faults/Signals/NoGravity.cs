using System.Numerics;

namespace BsnCloud.Night.Tests.Faults.Signals;

/// <summary>Field case 20: the device takes gravity out with a high-pass filter.</summary>
internal sealed class NoGravity(Setting setting) : SampleFault(setting)
{
    private readonly TimeSpan memory = setting.Chance.Seconds(0.2, 2);
    private Vector3? gravity;

    public override string Values => $"over {memory.Text()}";

    protected override string[] Words => ["gravity", "1 g at rest"];

    protected override Vector3 Alter(Vector3 g, TimeSpan age)
    {
        gravity = Vector3.Lerp(gravity ?? g, g, 1 / (float)(memory.TotalSeconds * Resident.RateHz));
        return g - gravity.Value;
    }
}
