using System.Numerics;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Postures;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Postures;

/// <summary>What geometry says a resting state should be called. It travels with its tick until the state is decided.</summary>
internal enum RestingView : byte
{
    /// <summary>No node can tell one rest from another.</summary>
    Blind,

    /// <summary>A thigh alone, which sitting and lying both level.</summary>
    ThighOnly,
    NoHeading,
    Upright,
    LeaningBack,
    FaceUp,
    FaceDown,
    OnLeft,
    OnRight,
}

internal static class RestingLabels
{
    /// <summary>People on their side lean back on the mattress, so the side begins at 38° of roll, not 45°.</summary>
    private const float SideSlope = 0.78f;
    private const float Hysteresis = 0.08f;

    public static RestingView ViewOf(NodeTrack trunk, Vector3 gravity, Vector3 upright, RestingView before)
    {
        if (!trunk.Orientation.HasHeading)
        {
            return RestingView.NoHeading;
        }

        // A chest node leans back even on someone standing, so without their own upright it needs a wider margin.
        var (reference, degrees) = upright != Vector3.Zero ? (upright, 40) : (Vector3.UnitZ, trunk.Site == Site.Chest ? 50 : 42);
        var leansBack = Vector3.Dot(gravity, reference) < Directions.Cos(degrees) + (before == RestingView.LeaningBack ? Hysteresis : 0);
        if (gravity.Z > 0.45f && !(gravity.X < 0 && leansBack))
        {
            return leansBack && gravity.X > Math.Abs(gravity.Y) ? RestingView.LeaningBack : RestingView.Upright;
        }

        var margin = before is RestingView.OnLeft or RestingView.OnRight ? -Hysteresis : before == RestingView.Upright ? 0 : Hysteresis;
        return Math.Abs(gravity.Y) > ((gravity.X > 0 ? SideSlope : 1) + margin) * Math.Abs(gravity.X)
            ? (gravity.Y > 0 ? RestingView.OnRight : RestingView.OnLeft)
            : gravity.X > 0 ? RestingView.FaceUp : RestingView.FaceDown;
    }

    public static string LabelOf(State state, RestingView view) => (state, view) switch
    {
        (State.Walking, _) or (State.StairsUp or State.StairsDown, RestingView.Blind) => Posture.Walking,
        (State.StairsUp, _) => Posture.StairsUp,
        (State.StairsDown, _) => Posture.StairsDown,
        (State.Running, _) => Posture.Running,
        (_, RestingView.Blind) => Posture.Unknown,
        (State.Standing, _) => Posture.Standing,
        (State.Sitting, RestingView.LeaningBack or RestingView.FaceUp) => Posture.Reclining,
        (State.Sitting, _) => Posture.Sitting,
        (_, RestingView.FaceUp or RestingView.LeaningBack) => Posture.Supine,
        (_, RestingView.FaceDown) => Posture.Prone,
        (_, RestingView.OnLeft) => Posture.LyingLeft,
        (_, RestingView.OnRight) => Posture.LyingRight,
        _ => Posture.Lying,
    };
}
