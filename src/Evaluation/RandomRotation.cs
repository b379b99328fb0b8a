using System.Numerics;
using BsnCloud.Domain.Frames;

namespace BsnCloud.Evaluation;

/// <summary>What a node would read if it were worn any way round.</summary>
public static class RandomRotation
{
    /// <summary>Four normal numbers make every rotation equally likely.</summary>
    public static Quaternion Draw(Random random) =>
        Quaternion.Normalize(new Quaternion(Normal(random), Normal(random), Normal(random), Normal(random)));

    /// <summary>Turns each node by a rotation of its own.</summary>
    internal static LabelledFrames TurnNodes(LabelledFrames recording, Random random)
    {
        var nodes = recording.Frames.SelectMany(frame => frame.Nodes).Select(node => node.Node).Distinct();
        var rotations = nodes.ToDictionary(node => node, _ => Draw(random));
        Frame Turned(Frame frame) => frame with { Nodes = Array.ConvertAll(frame.Nodes, node => Turn(node, rotations[node.Node])) };
        return recording with { Frames = [.. recording.Frames.Select(Turned)] };
    }

    private static NodeSignal Turn(NodeSignal node, Quaternion rotation)
    {
        if (node.Acceleration is not { } axes)
        {
            return node;
        }

        var turned = new Triaxial(new short[axes.Length], new short[axes.Length], new short[axes.Length]);
        for (var i = 0; i < axes.Length; i++)
        {
            var sample = axes.X[i] == Sample.Missing
                ? Vector3.NaN
                : Vector3.Transform(new Vector3(axes.X[i], axes.Y[i], axes.Z[i]), rotation);
            turned.X[i] = Sample.Quantize(sample.X);
            turned.Y[i] = Sample.Quantize(sample.Y);
            turned.Z[i] = Sample.Quantize(sample.Z);
        }

        return node with { Acceleration = turned };
    }

    /// <summary>The Box-Muller transform.</summary>
    private static float Normal(Random random)
    {
        var radius = Math.Sqrt(-2 * Math.Log(1 - random.NextDouble()));
        var angle = 2 * Math.PI * random.NextDouble();
        return (float)(radius * Math.Cos(angle));
    }
}
