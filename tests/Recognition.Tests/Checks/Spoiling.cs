using System.Numerics;
using BsnCloud.Domain.Frames;

namespace BsnCloud.Recognition.Tests.Checks;

/// <summary>Gives simulated frames the faults of real sensors.</summary>
internal static class Spoiling
{
    /// <summary>Changes each sample, in g, from one moment to another. They may lie inside a frame.</summary>
    public static List<Frame> Spoilt(this List<Frame> frames, Func<Vector3, Vector3> fault, double from = 0, double to = 1e6) =>
        frames.ConvertAll(frame => frame.Mapped(sent =>
        {
            var spoilt = new Triaxial([.. sent.X], [.. sent.Y], [.. sent.Z]);
            for (var i = 0; i < sent.X.Length; i++)
            {
                if (frame.TimeOf(i) >= Acting.Second(from) && frame.TimeOf(i) < Acting.Second(to))
                {
                    var value = fault(new Vector3(sent.X[i], sent.Y[i], sent.Z[i]) / 1000);
                    spoilt.X[i] = Sample.FromG(value.X);
                    spoilt.Y[i] = Sample.FromG(value.Y);
                    spoilt.Z[i] = Sample.FromG(value.Z);
                }
            }

            return spoilt;
        }));

    public static Func<Vector3, Vector3> Frozen()
    {
        Vector3? held = null;
        return sample => held ??= sample;
    }

    public static Func<Vector3, Vector3> WithoutGravity(float rate)
    {
        Vector3? gravity = null;
        return sample =>
        {
            gravity = Vector3.Lerp(gravity ?? sample, sample, rate);
            return sample - gravity.Value;
        };
    }

    public static Func<Vector3, Vector3> Coarse(float stepsPerG) => sample => Vector3.Round(sample * stepsPerG) / stepsPerG;
}
