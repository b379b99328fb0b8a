using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace BsnCloud.Recognition.Checks;

/// <summary>The gain and offset of each axis that put still readings on the 1 g sphere, by Gauss-Newton least squares.</summary>
/// <param name="Residual">The standard deviation of the corrected readings' sizes about 1 g.</param>
/// <param name="Uncertainty">The largest standard error of a gain or an offset. It is large until the orientations are varied.</param>
internal sealed record SphereFit(Correction Correction, double Residual, double Uncertainty)
{
    private const int Axes = TickReading.Axes;
    private const int Unknowns = 2 * Axes;
    private const int Iterations = 6;

    /// <summary>No still reading is better than this, however well a few of them happen to fit.</summary>
    private const double LeastNoiseG = 0.002;

    /// <summary>Beyond this the readings lie on a circle or the like, and the equations have no single solution.</summary>
    private const double WorstCondition = 1e4;

    /// <summary>Null when the readings do not determine a fit.</summary>
    /// <param name="readings">More than six, in g.</param>
    public static SphereFit? Of(IReadOnlyList<Vector3> readings)
    {
        var correction = Correction.None;
        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            var slopes = Jacobian(readings, correction);
            if (!slopes.ForAll(double.IsFinite) || !(slopes.ConditionNumber() < WorstCondition))
            {
                return null;
            }

            var step = slopes.QR().Solve(Shortfalls(readings, correction));
            correction = new Correction(correction.Gain + Three(step, 0), correction.Offset + Three(step, Axes));
        }

        var residual = Shortfalls(readings, correction).L2Norm() / Math.Sqrt(readings.Count - Unknowns);
        var jacobian = Jacobian(readings, correction);
        var largestVariance = jacobian.TransposeThisAndMultiply(jacobian).Inverse().Diagonal().Maximum();
        return new SphereFit(correction, residual, Math.Max(residual, LeastNoiseG) * Math.Sqrt(largestVariance));
    }

    private static Vector3 Three(IList<double> values, int first) =>
        new((float)values[first], (float)values[first + 1], (float)values[first + 2]);

    private static MathNet.Numerics.LinearAlgebra.Vector<double> Shortfalls(IReadOnlyList<Vector3> readings, Correction correction) =>
        CreateVector.Dense<double>(readings.Count, row => 1 - correction.Apply(readings[row]).Length());

    /// <summary>How each reading's corrected size changes with the three gains and the three offsets.</summary>
    private static Matrix<double> Jacobian(IReadOnlyList<Vector3> readings, Correction correction) =>
        CreateMatrix.Dense<double>(readings.Count, Unknowns, (row, column) =>
        {
            var direction = Vector3.Normalize(correction.Apply(readings[row]));
            return column < Axes ? direction[column] * readings[row][column] : direction[column - Axes];
        });
}
