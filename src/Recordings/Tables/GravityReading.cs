using System.Numerics;

namespace BsnCloud.Recordings;

/// <summary>What some seconds of acceleration show of gravity, in their own unit.</summary>
/// <param name="IsSteady">Whether the signal keeps its size when it is averaged, as gravity does and movement does not.</param>
internal sealed record GravityReading(float Size, bool IsSteady, int Seconds)
{
    public const string Advice = "Posture needs gravity. Export raw acceleration instead: in phyphox \"Acceleration with g\", "
        + "in Sensor Logger TotalAcceleration.csv, in Movella DOT a mode with Acc_X such as \"Rate quantities\".";

    /// <summary>Less than this is not gravity in any unit.</summary>
    private const double LeastSize = 0.15;

    /// <summary>Movement alone averages out over a second. With gravity, at least this share of the signal remains.</summary>
    private const double LeastSteadyShare = 0.5;

    /// <summary>Without gravity the quiet seconds read next to nothing, so the high ones read many times as much.</summary>
    private const int MostHighToLow = 6;

    /// <summary>False when gravity was removed or filtered out.</summary>
    public bool IsPresent => IsSteady && Size >= LeastSize;

    /// <summary>Null without any sample.</summary>
    public static GravityReading? Of(IEnumerable<Vector3[]> seconds)
    {
        var measured = seconds.Where(second => second.Length > 0).ToList();
        if (measured.Count == 0)
        {
            return null;
        }

        var sizesOfMeans = measured.ConvertAll(second => (second.Aggregate(Vector3.Add) / second.Length).Length());
        var meanSizes = measured.ConvertAll(second => second.Average(sample => sample.Length()));
        var steadyShare = sizesOfMeans.Sum() / meanSizes.Sum();

        // Some sensors read low while they start up, so gravity is taken from the higher seconds.
        var ascending = sizesOfMeans.Order().ToList();
        var high = ascending[ascending.Count * 4 / 5];
        var low = ascending[ascending.Count / 5];
        var isSteady = steadyShare > LeastSteadyShare && low > high / MostHighToLow;
        return new GravityReading(high, isSteady, measured.Count);
    }
}
