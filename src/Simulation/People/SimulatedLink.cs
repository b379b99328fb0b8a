using System.Numerics;

namespace BsnCloud.Simulation.People;

/// <summary>The radio path between two nodes: about -45 dBm at a hand's length, and -85 dBm from chest to foot.</summary>
internal sealed record SimulatedLink(SimulatedNode From, SimulatedNode To, float OffsetDb)
{
    private const float NearMetres = 0.15f;
    private const float NearDbm = -45;
    private const float LossDbPerDecade = 42;

    /// <param name="swing">How far the right leg is forward, in degrees.</param>
    public float ReadDbm(Pose pose, float swing, float build, Dice dice)
    {
        Vector3 PositionOf(SimulatedNode node) =>
            (pose with { Hip = pose.Hip - (node.Side * swing), Shoulder = pose.Shoulder + (node.Side * swing) })
                .PositionOf(node.Site, node.Side);
        var metres = Math.Max(NearMetres, build * Vector3.Distance(PositionOf(From), PositionOf(To)));
        return MathF.Round(NearDbm - (LossDbPerDecade * MathF.Log10(metres / NearMetres)) + OffsetDb + (2 * dice.Noise().X));
    }
}
