using System.Numerics;

namespace BsnCloud.Simulation.People;

/// <summary>The radio path between two nodes: about -45 dBm at a hand's length, and -85 dBm from chest to foot.</summary>
internal sealed record SimulatedLink(SimulatedNode From, SimulatedNode To, float OffsetDb)
{
    private const float NearMetres = 0.15f;
    private const float NearDbm = -45;
    private const float LossDbPerDecade = 42;
    private const float NoiseDb = 2;

    /// <param name="swing">How far the right leg is forward, in degrees.</param>
    public float ReadDbm(Pose pose, float swing, float build, Dice dice)
    {
        var apart = Vector3.Distance(PositionOf(From, pose, swing), PositionOf(To, pose, swing));
        var metres = Math.Max(NearMetres, build * apart);
        var lossDb = LossDbPerDecade * MathF.Log10(metres / NearMetres);
        return MathF.Round(NearDbm - lossDb + OffsetDb + (NoiseDb * dice.Noise().X));
    }

    /// <summary>An arm swings against the leg of its side.</summary>
    private static Vector3 PositionOf(SimulatedNode node, Pose pose, float swing)
    {
        var legBack = node.Side * swing;
        var swung = pose with { Hip = pose.Hip - legBack, Shoulder = pose.Shoulder + legBack };
        return swung.PositionOf(node.Site, node.Side);
    }
}
