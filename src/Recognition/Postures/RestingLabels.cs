using BsnCloud.Domain.Postures;

namespace BsnCloud.Recognition.Postures;

/// <summary>What a decided state is called, given how the trunk was held.</summary>
internal static class RestingLabels
{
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
