using System.Numerics;
using BsnCloud.Recognition.Postures;
using BsnCloud.Recognition.Signals;
using BsnCloud.Training.Learning;

namespace BsnCloud.Training.Postures;

/// <summary>
/// Makes up what a node would remember. Only continuous recordings have a real past, and theirs is always the same; the rest is
/// drawn from the person's own postures. A direction of zero is one that is not known.
/// </summary>
internal sealed class TiltPast(Random random)
{
    private const double RealPastChance = 0.6;
    private const double NoOtherRestChance = 0.35;

    /// <summary>Before sitting people mostly stood, and before standing they mostly sat.</summary>
    private const double OppositeRestChance = 0.85;

    private const float UsualSpread = 0.04f;

    /// <summary>A rest in the same posture is remembered only if it differed from the present one.</summary>
    private const float SamePostureSpread = 0.12f;

    /// <summary>For a posture that the person was not seen in, which is guessed from their upright.</summary>
    private const float GuessSpread = 0.15f;

    /// <param name="leansTowardsStairs">An upright that is found from any gait may have been found on stairs.</param>
    public Vector3 DrawUpright(Wearer wearer, bool leansTowardsStairs)
    {
        var stairs = Vector3.Zero;
        if (leansTowardsStairs)
        {
            stairs = wearer.DirectionIn(random.Chance(0.5) ? State.StairsUp : State.StairsDown);
        }

        var shareOfStairs = random.Between(0, 0.6);
        return Blur(Vector3.Lerp(wearer.DirectionIn(State.Walking), stairs, shareOfStairs).Unit(), UsualSpread);
    }

    public Vector3 DrawOtherRest(LabelledTick example, Vector3 upright)
    {
        var hasRealPast = example.Set == SetName.Hapt && example.States.Overlaps(StateSet.Resting);
        if (hasRealPast && random.Chance(RealPastChance))
        {
            return example.OtherRest;
        }

        var present = example.States == StateSet.Sitting ? State.Sitting : State.Standing;
        var earlier = DrawEarlierRest(example.States, present);
        var direction = example.Wearer.DirectionIn(earlier);
        if (direction == Vector3.Zero)
        {
            direction = Blur(upright, GuessSpread);
        }

        if (random.Chance(NoOtherRestChance))
        {
            return Vector3.Zero;
        }

        return Blur(direction, earlier == present ? SamePostureSpread : UsualSpread);
    }

    private State DrawEarlierRest(StateSet states, State present)
    {
        var isOpposite = random.Chance(OppositeRestChance);
        if (!states.Overlaps(StateSet.StandingOrSitting))
        {
            return random.Next(2) == 0 ? State.Standing : State.Sitting;
        }

        var opposite = present == State.Sitting ? State.Standing : State.Sitting;
        return isOpposite ? opposite : present;
    }

    private Vector3 Blur(Vector3 direction, float spread) =>
        direction == Vector3.Zero ? Vector3.Zero : (direction + (random.NormalVector() * spread)).Unit();
}
