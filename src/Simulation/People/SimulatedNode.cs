using System.Numerics;
using BsnCloud.Domain.Body;

namespace BsnCloud.Simulation.People;

/// <summary>One worn sensor, with its own errors.</summary>
internal sealed class SimulatedNode
{
    private const float NoiseG = 0.003f;

    private readonly Matrix4x4 mountingError;
    private readonly Vector3 vigour;
    private readonly Vector3 breathing;
    private readonly float phaseShift;
    private Vector3 gravity;
    private Vector3 sway;

    public SimulatedNode(string name, Dice dice)
    {
        Name = name;
        Site = Placement.SiteOf(Placement.Require(name))!.Value;
        Side = name.StartsWith("left_", StringComparison.OrdinalIgnoreCase) ? 1 : -1;

        // A chest slopes, so a node on it leans back. A belt's tilt must stay small for sitting to differ from standing.
        var pitch = Site switch { Site.Chest => dice.Between(0, 0.25f), Site.Waist => dice.Within(0.05f), _ => dice.Within(0.1f) };
        mountingError = Matrix4x4.CreateFromYawPitchRoll(pitch, dice.Within(0.08f), dice.Within(0.15f))
            * Matrix4x4.CreateScale(1 + dice.Within(0.015f), 1 + dice.Within(0.015f), 1 + dice.Within(0.015f));
        vigour = new(1 + dice.Within(0.15f), -Side * (1 + dice.Within(0.25f)), 1 + dice.Within(0.1f));
        breathing = new Vector3(0.75f, 0.25f, 0.65f) * (Site.IsTrunk() ? dice.Between(0.008f, 0.011f) : 0.003f);
        phaseShift = Side > 0 ? 0.5f : 0;
    }

    public string Name { get; }

    public Site Site { get; }

    /// <summary>1 on the left, and otherwise -1.</summary>
    public float Side { get; }

    public void Hold(in Pose pose) => gravity = pose.GravityAt(Site);

    /// <summary>The next sample, in g.</summary>
    public Vector3 Read(in Instant body, Dice dice)
    {
        var force = (gravity * body.Weight) + (breathing * body.Breath);
        sway += (dice.Noise() * body.SwayKick) - (sway * body.SwayDecay);
        force += sway - (gravity * Vector3.Dot(sway, gravity) * 0.7f); // Swaying tilts a node more than it lifts it.
        if (body.Rhythm is not null)
        {
            force += body.Rhythm.At(Site, body.Phase + phaseShift) * vigour * body.Strength;
        }

        if (body.Fading is not null)
        {
            force += body.Fading.At(Site, body.Phase + phaseShift) * vigour * body.FadingStrength;
        }

        return Vector3.TransformNormal(force, mountingError) + (dice.Noise() * (NoiseG + body.Shake));
    }
}

/// <summary>What the whole body is doing at one sample.</summary>
internal record struct Instant(
    float Weight, float Breath, float SwayKick, float SwayDecay, float Shake, float Phase,
    Rhythm? Rhythm, float Strength, Rhythm? Fading, float FadingStrength);
