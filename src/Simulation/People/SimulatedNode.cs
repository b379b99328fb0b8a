using System.Diagnostics;
using System.Numerics;
using BsnCloud.Domain.Body;

namespace BsnCloud.Simulation.People;

/// <summary>One worn sensor, with its own errors.</summary>
internal sealed class SimulatedNode
{
    private const float NoiseG = 0.003f;
    private const float GainError = 0.015f;
    private const float LimbBreathingG = 0.003f;

    /// <summary>Swaying tilts a node more than it lifts it, so this share of the sway along the vertical is taken out.</summary>
    private const float VerticalSwayRemoved = 0.7f;

    /// <summary>A breath moves the trunk mostly forward and up.</summary>
    private static readonly Vector3 BreathingDirection = new(0.75f, 0.25f, 0.65f);

    private readonly Matrix4x4 mountingError;
    private readonly Vector3 vigour;
    private readonly Vector3 breathing;
    private readonly float phaseShift;
    private Vector3 gravity;
    private Vector3 sway;

    public SimulatedNode(string name, Dice dice)
    {
        var isLeft = name.StartsWith("left_", StringComparison.OrdinalIgnoreCase);
        Name = name;
        Site = Placement.SiteOf(Placement.Require(name)) ?? throw new UnreachableException("Every placement has a site.");
        Side = isLeft ? 1 : -1;
        mountingError = DrawMountingError(Site, dice);

        // The left side mirrors the right, half a cycle later.
        vigour = new Vector3(1 + dice.Within(0.15f), -Side * (1 + dice.Within(0.25f)), 1 + dice.Within(0.1f));
        phaseShift = isLeft ? 0.5f : 0;

        var breathingG = Site.IsTrunk() ? dice.Between(0.008f, 0.011f) : LimbBreathingG;
        breathing = BreathingDirection * breathingG;
    }

    public string Name { get; }

    public Site Site { get; }

    /// <summary>1 on the left, and otherwise -1.</summary>
    public float Side { get; }

    public void Hold(in Pose pose) => gravity = pose.GravityAt(Site);

    /// <summary>The next sample, in g.</summary>
    public Vector3 Read(in BodyState body, Dice dice)
    {
        var force = (gravity * body.Weight) + (breathing * body.Breath);
        sway += (dice.Noise() * body.SwayKick) - (sway * body.SwayDecay);
        force += sway - (gravity * Vector3.Dot(sway, gravity) * VerticalSwayRemoved);
        if (body.Rhythm is { } rhythm)
        {
            force += rhythm.At(Site, body.Phase + phaseShift) * vigour * body.Strength;
        }

        if (body.Fading is { } fading)
        {
            force += fading.At(Site, body.Phase + phaseShift) * vigour * body.FadingStrength;
        }

        var noise = dice.Noise() * (NoiseG + body.Shake);
        return Vector3.TransformNormal(force, mountingError) + noise;
    }

    /// <summary>A small turn, in radians, and each axis's own gain.</summary>
    private static Matrix4x4 DrawMountingError(Site site, Dice dice)
    {
        var leanBack = site switch
        {
            Site.Chest => dice.Between(0, 0.25f), // A chest slopes.
            Site.Waist => dice.Within(0.05f), // A belt's tilt must stay small for sitting to differ from standing.
            _ => dice.Within(0.1f),
        };
        var leanSideways = dice.Within(0.08f);
        var twist = dice.Within(0.15f);
        var turn = Matrix4x4.CreateFromYawPitchRoll(leanBack, leanSideways, twist);
        var gain = Matrix4x4.CreateScale(1 + dice.Within(GainError), 1 + dice.Within(GainError), 1 + dice.Within(GainError));
        return turn * gain;
    }
}
