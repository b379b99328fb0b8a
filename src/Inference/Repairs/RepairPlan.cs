using BsnCloud.Domain.Time;
using BsnCloud.Inference.Decoding;
using BsnCloud.Recognition;

namespace BsnCloud.Inference.Repairs;

/// <summary>A stretch of one subject's journal to decode again.</summary>
/// <param name="WarmUp">How much signal before the range is decoded for context alone.</param>
internal sealed record RepairPlan(int SubjectKey, RecognizerSettings Settings, MeasuredRange Range, TimeSpan WarmUp)
{
    /// <summary>A late frame also changes how this much of the time before it reads.</summary>
    private static readonly TimeSpan ReachesBack = TimeSpan.FromSeconds(4);

    /// <summary>And at most this much of the time after it.</summary>
    private static readonly TimeSpan ReachesOn = TimeSpan.FromMinutes(5);

    private static readonly TimeSpan LeastContext = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan MostContext = TimeSpan.FromMinutes(20);

    /// <summary>It takes minutes of stillness to tell again that a sensor is not worn.</summary>
    private static readonly TimeSpan UnwornContext = TimeSpan.FromMinutes(6);

    /// <summary>Added to the journal's dates to give those of history.</summary>
    public TimeSpan ClockError { get; init; }

    /// <summary>Whether the journal may hold two streams of a node for the same time.</summary>
    public bool MayHoldRivals { get; init; }

    /// <summary>The longer the late range, the more context it is worth. Nothing beyond the live decoder needs repair.</summary>
    public static RepairPlan ForLateFrames(MeasuredRange late, SubjectDecoder live)
    {
        var context = Clamp(4 * late.Duration, LeastContext, MostContext);

        // Where dates have stepped, the journal may show a fall at another time than the live decoder did, or twice.
        var reachesOn = live.Clock.WasDisturbed ? ReachesBack : Clamp(context, TimeSpan.Zero, ReachesOn);
        var affectedUntil = MeasuredTime.Min(live.Position - live.Clock.Offset, late.To + reachesOn);
        var range = new MeasuredRange(late.From - ReachesBack, MeasuredTime.Max(late.To, affectedUntil));
        var warmUp = live.IsUnworn ? Clamp(context, UnwornContext, MostContext) : context;
        return new RepairPlan(live.Subject.Key, live.RepairSettings, range, warmUp)
        {
            ClockError = live.Clock.Offset + live.Clock.Shift,
            MayHoldRivals = live.Clock.WasDisturbed,
        };
    }

    private static TimeSpan Clamp(TimeSpan value, TimeSpan least, TimeSpan most) => new(Math.Clamp(value.Ticks, least.Ticks, most.Ticks));
}
