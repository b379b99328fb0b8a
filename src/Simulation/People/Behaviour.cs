using BsnCloud.Domain;
using BsnCloud.Domain.Postures;

namespace BsnCloud.Simulation.People;

/// <summary>How a body holds itself and moves during an activity.</summary>
/// <param name="HipHeight">In metres above the floor.</param>
/// <param name="SwayG">The slow drift of a body that keeps its balance.</param>
internal sealed record Behaviour(Pose Pose, float HipHeight, float SwayG, Rhythm? Rhythm = null)
{
    // Each pose gives the trunk, and then the degrees of hip, knee, shoulder and elbow.
    private static readonly Behaviour Standing = new(new(Pose.Trunk(-2), -2, 2, 0, 12), HipHeight: 0.9f, SwayG: 0.011f);
    private static readonly Behaviour Sitting = new(new(Pose.Trunk(5), 77, 80, 12, 60), HipHeight: 0.5f, SwayG: 0.003f);
    private static readonly Behaviour Supine = new(new(Pose.Trunk(88), 4, 8, 0, 15), HipHeight: 0.45f, SwayG: 0.001f);

    private static readonly Dictionary<string, Behaviour> ByActivity = new()
    {
        [Posture.Standing] = Standing,
        [Posture.Sitting] = Sitting,
        [Posture.Reclining] = new(new(Pose.Trunk(45), 43, 8, 0, 40), HipHeight: 0.48f, SwayG: 0.002f),
        [Posture.Supine] = Supine,
        [Posture.Lying] = Supine,
        [Posture.Prone] = Supine with { Pose = new(Pose.Trunk(90, 180), 2, 8, 5, 10) },
        [Posture.LyingRight] = Supine with { Pose = new(Pose.Trunk(88, 86), 30, 45, 35, 60) },
        [Posture.LyingLeft] = Supine with { Pose = new(Pose.Trunk(88, -86), 30, 45, 35, 60) },
        [Posture.Walking] = Standing with { Pose = new(Pose.Trunk(-5), 7, 20, 0, 18), Rhythm = Rhythm.Walking },
        [Posture.StairsUp] = Standing with { Pose = new(Pose.Trunk(-14), 27, 35, 12, 25), Rhythm = Rhythm.StairsUp },
        [Posture.StairsDown] = Standing with { Pose = new(Pose.Trunk(-4), 14, 35, 5, 25), Rhythm = Rhythm.StairsDown },
        [Posture.Running] = Standing with { Pose = new(Pose.Trunk(-8), 10, 40, -10, 85), Rhythm = Rhythm.Running },
        [Posture.Unknown] = new(new(Pose.Trunk(-50), 70, 30, 50, 10), HipHeight: 0.8f, SwayG: 0.05f), // Bent over, and busy.
        [Posture.NotWorn] = new(new(Pose.Trunk(90), 0, 0, 0, 0), HipHeight: 0.7f, SwayG: 0), // Flat on a table.
        [SimulatedPerson.BrushingTeeth] = Standing with { Pose = new(Pose.Trunk(-8), 6, 2, 35, 115), Rhythm = Rhythm.BrushingTeeth },
        [SimulatedPerson.SittingLegsMoving] = Sitting with { Rhythm = Rhythm.MovingLegs },
    };

    public static Behaviour Of(string activity) => ByActivity.GetValueOrDefault(activity)
        ?? throw new InputException($"'{activity}' cannot be simulated. Use one of {string.Join(", ", ByActivity.Keys)}.");
}
