using System.Numerics;
using BsnCloud.Domain.Body;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Postures;

/// <summary>Reads a <see cref="RestingView"/> from the direction of gravity on the trunk.</summary>
internal static class RestingGeometry
{
    /// <summary>Gravity's part along a trunk that is within 63° of the vertical.</summary>
    private const float RaisedAbove = 0.45f;

    /// <summary>People on their side lean back on the mattress, so the side begins at 38° of roll from the back, not 45°.</summary>
    private const float SideSlopeFromBack = 0.78f;
    private const float SideSlopeFromFront = 1;

    /// <summary>Favours the view before, so that a person on a boundary does not flicker across it.</summary>
    private const float Hysteresis = 0.08f;

    // A chest node leans back even on someone standing, so without their own upright it needs a wider margin.
    private static readonly float LeanFromOwnUpright = Directions.Cos(40);
    private static readonly float WaistLeanFromVertical = Directions.Cos(42);
    private static readonly float ChestLeanFromVertical = Directions.Cos(50);

    /// <param name="upright">What the node reads while the person walks; zero if that is not known.</param>
    public static RestingView ViewOf(NodeTrack trunk, Vector3 gravity, Vector3 upright, RestingView before)
    {
        if (!trunk.Orientation.HasHeading)
        {
            return RestingView.NoHeading;
        }

        var leans = Leans(trunk, gravity, upright, before);
        var leansForward = leans && gravity.X < 0;
        if (gravity.Z > RaisedAbove && !leansForward)
        {
            var isMoreBackThanSideways = gravity.X > Math.Abs(gravity.Y);
            return leans && isMoreBackThanSideways ? RestingView.LeaningBack : RestingView.Upright;
        }

        if (IsOnSide(gravity, before))
        {
            return gravity.Y > 0 ? RestingView.OnRight : RestingView.OnLeft;
        }

        return gravity.X > 0 ? RestingView.FaceUp : RestingView.FaceDown;
    }

    /// <summary>Tells a trunk that leans, in any direction, from one that is held upright.</summary>
    private static bool Leans(NodeTrack trunk, Vector3 gravity, Vector3 upright, RestingView before)
    {
        var margin = before == RestingView.LeaningBack ? Hysteresis : 0;
        if (upright != Vector3.Zero)
        {
            return Vector3.Dot(gravity, upright) < LeanFromOwnUpright + margin;
        }

        var limit = trunk.Site == Site.Chest ? ChestLeanFromVertical : WaistLeanFromVertical;
        return gravity.Z < limit + margin;
    }

    /// <summary>Tells lying on a side from lying on the back or the front.</summary>
    private static bool IsOnSide(Vector3 gravity, RestingView before)
    {
        var slope = gravity.X > 0 ? SideSlopeFromBack : SideSlopeFromFront;
        var margin = before switch
        {
            RestingView.OnLeft or RestingView.OnRight => -Hysteresis,
            RestingView.Upright => 0,
            _ => Hysteresis,
        };
        return Math.Abs(gravity.Y) > (slope + margin) * Math.Abs(gravity.X);
    }
}
