using System.Numerics;
using BsnCloud.Domain.Postures;

namespace BsnCloud.Recognition.Methods.Tilt;

/// <summary>The four-bit module tilt of Farella et al., Table 1.</summary>
internal static class TiltCode
{
    public const int AveragedSamples = 8;

    /// <summary>
    /// Each axis is along gravity, against it or across it. The paper gives no limits; 45° makes the three ranges equal in angle.
    /// </summary>
    private const float Along = 0.7071f;

    /// <param name="mean">The mean of <see cref="AveragedSamples"/> samples, in the body frame.</param>
    public static byte Of(Vector3 mean)
    {
        var limit = Along * mean.Length();
        return mean switch
        {
            _ when mean.Z > limit => TiltTable.Upright,
            _ when mean.Z < -limit => TiltTable.UpsideDown,
            _ when mean.X > limit => TiltTable.FaceUp,
            _ when mean.X < -limit => TiltTable.FaceDown,
            _ when mean.Y > limit => TiltTable.OnRight,
            _ when mean.Y < -limit => TiltTable.OnLeft,
            _ => TiltTable.InBetween,
        };
    }
}
