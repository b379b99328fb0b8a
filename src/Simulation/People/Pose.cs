using System.Numerics;
using BsnCloud.Domain.Body;

namespace BsnCloud.Simulation.People;

/// <summary>A stick figure whose joints bend forward and back. Angles are in degrees.</summary>
/// <param name="Up">Away from the ground, as a unit vector in the trunk's axes.</param>
internal readonly record struct Pose(Vector3 Up, float Hip, float Knee, float Shoulder, float Elbow)
{
    /// <summary>Within about 45 degrees of the vertical.</summary>
    public bool IsUpright => Up.Z > 0.7f;

    /// <summary>A trunk that leans back by so many degrees, and is then rolled onto its right side.</summary>
    public static Vector3 Trunk(float back, float rolled = 0) =>
        new(Sin(back) * Cos(rolled), Sin(back) * Sin(rolled), Cos(back));

    /// <summary>What a resting node reads.</summary>
    public Vector3 GravityAt(Site site)
    {
        var swing = site switch
        {
            Site.Thigh => Hip,
            Site.Ankle => Hip - Knee,
            Site.UpperArm => Shoulder,
            Site.Wrist => Shoulder + Elbow,
            Site.Waist => Hip / 12, // The pelvis follows the thighs a little.
            _ => 0,
        };
        var sin = Sin(swing);
        var cos = Cos(swing);
        return new((Up.X * cos) + (Up.Z * sin), Up.Y, (Up.Z * cos) - (Up.X * sin));
    }

    /// <summary>In metres from the hips, for a person of average height.</summary>
    /// <param name="side">1 on the left, -1 on the right.</param>
    public Vector3 PositionOf(Site site, float side)
    {
        var hip = new Vector3(0, 0.1f * side, 0);
        var shoulder = new Vector3(0, 0.21f * side, 0.5f);
        return site switch
        {
            Site.Chest => new(0.1f, 0, 0.38f),
            Site.Waist => new(0.1f, 0, 0.08f),
            Site.Thigh => hip + Bone(0.3f, Hip),
            Site.Ankle => hip + Bone(0.44f, Hip) + Bone(0.38f, Hip - Knee),
            Site.UpperArm => shoulder + Bone(0.16f, Shoulder),
            _ => shoulder + Bone(0.3f, Shoulder) + Bone(0.25f, Shoulder + Elbow),
        };
    }

    /// <summary>The pose on the way to <paramref name="to"/>, with <paramref name="share"/> from 0 to 1.</summary>
    public Pose Toward(Pose to, float share)
    {
        // The detour is widest half way, and gone at both ends.
        var detour = DetourToward(to) * 3 * share * (1 - share);
        return new(
            Vector3.Normalize(Vector3.Lerp(Up, to.Up, share) + detour),
            float.Lerp(Hip, to.Hip, share),
            float.Lerp(Knee, to.Knee, share),
            float.Lerp(Shoulder, to.Shoulder, share),
            float.Lerp(Elbow, to.Elbow, share));
    }

    public Pose LeaningForward(float degrees) =>
        this with { Up = Vector3.Normalize(Up - (Vector3.UnitX * Sin(degrees))), Hip = Hip + degrees };

    /// <summary>Nobody takes up the same pose twice.</summary>
    public Pose Varied(Dice dice)
    {
        var trunkSpread = IsUpright ? 0.02f : 0.06f;
        return new(
            Vector3.Normalize(Up + (dice.Noise() * trunkSpread)),
            Hip + dice.Within(4),
            Knee + dice.Within(2 + (Knee / 10)),
            Shoulder + dice.Within(6),
            Elbow + dice.Within(10));
    }

    /// <summary>Turning right over, by 120 degrees or more, goes by way of the back from a side, and otherwise by way of a side.</summary>
    private Vector3 DetourToward(Pose to)
    {
        var turnsOver = Vector3.Dot(Up, to.Up) <= -0.5f;
        if (!turnsOver)
        {
            return Vector3.Zero;
        }

        var isOnSide = Math.Abs(Up.Y) > 0.6f;
        return isOnSide ? Vector3.UnitX : Vector3.UnitY;
    }

    /// <summary>A limb that hangs down, and is swung forward by the angle.</summary>
    private static Vector3 Bone(float metres, float angle) => new(metres * Sin(angle), 0, -metres * Cos(angle));

    private static float Sin(float degrees) => float.SinPi(degrees / 180);

    private static float Cos(float degrees) => float.CosPi(degrees / 180);
}
