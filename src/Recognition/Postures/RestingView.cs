namespace BsnCloud.Recognition.Postures;

/// <summary>
/// What geometry says a resting state should be called. It travels with its tick until the state is decided, so checkpoints
/// hold these numbers.
/// </summary>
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
