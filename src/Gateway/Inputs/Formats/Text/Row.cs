using System.Numerics;
using BsnCloud.Domain.Time;

namespace BsnCloud.Gateway.Inputs.Formats.Text;

/// <summary>One row of live CSV.</summary>
/// <param name="Stamp">The device's time, in the unit of its column; 0 without one.</param>
/// <param name="Values">Each node's acceleration, then the rotations, then the links.</param>
internal readonly record struct Row(double Stamp, double[] Values, ReceivedTime ArrivedAt)
{
    private const int Axes = 3;

    public Vector3 AccelerationOf(int node) =>
        new((float)Values[Axes * node], (float)Values[(Axes * node) + 1], (float)Values[(Axes * node) + 2]);

    public void ScaleAcceleration(int node, double factor)
    {
        foreach (ref var value in Values.AsSpan(Axes * node, Axes))
        {
            value *= factor;
        }
    }
}
