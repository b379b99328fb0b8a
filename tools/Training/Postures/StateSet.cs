using BsnCloud.Recognition.Postures;

namespace BsnCloud.Training.Postures;

/// <summary>The states that would be right for a tick. A label that is not exact allows several.</summary>
[Flags]
internal enum StateSet
{
    None = 0,
    Standing = 1 << (int)State.Standing,
    Sitting = 1 << (int)State.Sitting,
    Lying = 1 << (int)State.Lying,
    Walking = 1 << (int)State.Walking,
    StairsUp = 1 << (int)State.StairsUp,
    StairsDown = 1 << (int)State.StairsDown,
    Running = 1 << (int)State.Running,
    StandingOrSitting = Standing | Sitting,
    SittingOrLying = Sitting | Lying,
    Resting = Standing | Sitting | Lying,
    AnyWalk = Walking | StairsUp | StairsDown,
}

internal static class StateSetExtensions
{
    public static bool Overlaps(this StateSet states, StateSet others) => (states & others) != StateSet.None;

    public static bool IsWithin(this StateSet states, StateSet others) => (states & ~others) == StateSet.None;

    /// <summary>Null for none, and for several.</summary>
    public static State? OnlyState(this StateSet states) => int.IsPow2((int)states) ? (State)int.Log2((int)states) : null;
}
