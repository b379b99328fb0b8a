using System.Numerics;
using BsnCloud.Domain.Postures;

namespace BsnCloud.Night.Tests.Faults.Signals;

/// <summary>Field case 22: the sensor is put back upside down, and the person walks with it.</summary>
internal sealed class UpsideDown(Setting setting) : SampleFault(setting)
{
    private static readonly TimeSpan Turning = FromSeconds(2);

    private readonly Vector3 axis = setting.Chance.Pick(Vector3.UnitX, Vector3.UnitY);

    public override string Values => $"about {axis}";

    public override Duty Duty => Duty.ProtectOrTell;

    public override bool MustBeNamed => true;

    protected override string[] Words => ["upside", "way round", "turned", "mount"];

    /// <summary>Only a walk shows which way is up, so it goes on until the sensor has been right again for a while.</summary>
    public override string? ActivityAt(ReceivedTime time) => time >= Period.From ? Posture.Walking : null;

    protected override Vector3 Alter(Vector3 g, TimeSpan age)
    {
        var left = Period.Until - Period.From - age;
        var share = Math.Min(1, Math.Min(age / Turning, left / Turning));
        return Vector3.Transform(g, Quaternion.CreateFromAxisAngle(axis, (float)(share * Math.PI)));
    }
}
