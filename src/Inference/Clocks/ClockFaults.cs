using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;
using static System.FormattableString;

namespace BsnCloud.Inference.Clocks;

/// <summary>What a nurse is told of a node's clock, and of a second sensor under its name.</summary>
internal static class ClockFaults
{
    private const string WrongClock = "wrong_clock";
    private const string TwoSensors = "two_sensors";

    private static readonly TimeSpan ToldFrom = TimeSpan.FromSeconds(45);

    /// <summary>Less, so that a clock near the limit does not come and go.</summary>
    private static readonly TimeSpan ToldUntil = TimeSpan.FromSeconds(30);

    /// <param name="told">The node's faults as they were last reported.</param>
    public static NodeFault? Of(SubjectClock clock, string node, IReadOnlyList<NodeFault> told, MeasuredTime now)
    {
        if (clock.Find(node) is not { } stream)
        {
            return null;
        }

        if (stream.HasAnotherSensor)
        {
            var cause = $"Two different signals arrive as the sensor '{node}', so falls may be missed. "
                + "Check that no other sensor is sent under this person's name.";
            return new NodeFault(TwoSensors, now, HidesFalls: true, cause);
        }

        var error = clock.ErrorOf(stream);
        if (error.Duration() < ToldUntil || (error.Duration() < ToldFrom && !told.Any(fault => fault.Kind == WrongClock)))
        {
            return null;
        }

        var direction = error > TimeSpan.Zero ? "behind" : "ahead";
        var notice = $"The clock of the sensor '{node}' or its gateway is about {InWords(error.Duration())} {direction}. "
            + "Falls are still seen, and shown at the right time. Have the clock set.";
        return new NodeFault(WrongClock, now, HidesFalls: false, notice);
    }

    private static string InWords(TimeSpan error) => error.TotalMinutes switch
    {
        < 1.5 => "a minute",
        < 120 => Invariant($"{error.TotalMinutes:0} minutes"),
        _ => Invariant($"{error.TotalHours:0} hours"),
    };
}
