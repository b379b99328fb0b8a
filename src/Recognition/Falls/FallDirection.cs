using System.Numerics;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Falls;

/// <summary>Which way somebody fell, from how the trunk is held in the second after the impact.</summary>
internal static class FallDirection
{
    /// <summary>A trunk that lands this near the vertical went straight down, as onto the knees or the seat.</summary>
    private static readonly float StillUpright = Directions.Cos(35);

    /// <param name="window">An <see cref="ImpactWindow"/>.</param>
    /// <returns>Null while it is not known which side of the node is forward.</returns>
    public static string? Of(ReadOnlySpan<Vector4> window, Orientation orientation)
    {
        if (!orientation.HasHeading)
        {
            return null;
        }

        var secondAfter = window.Slice(ImpactWindow.Before, SampleTrack.RateHz);
        var up = orientation.ToBody(SampleTrack.MeanOf(secondAfter)).Unit();
        if (up.Z > StillUpright)
        {
            return "down";
        }

        // The side that faces up is the opposite of the one that they fell on.
        if (Math.Abs(up.X) >= Math.Abs(up.Y))
        {
            return up.X > 0 ? "backward" : "forward";
        }

        return up.Y > 0 ? "right" : "left";
    }
}
