using BsnCloud.Domain.Postures;

namespace BsnCloud.Simulation.People;

/// <summary>A body through time: its pose, its rhythm and its breath. It turns the nodes that it wears.</summary>
internal sealed class BodyMotion
{
    /// <summary>How long the body takes to correct a sway.</summary>
    private const float SwaySeconds = 0.8f;

    /// <summary>The wider the limbs swing, the more irregular the movement.</summary>
    private const float ShakeGPerSwingDegree = 0.0015f;

    /// <summary>No two strides are alike: each differs from the usual by up to these shares.</summary>
    private const float StridePaceSpread = 0.04f;
    private const float StrideStrengthSpread = 0.1f;

    private readonly Physique physique;
    private readonly SimulatedNode[] nodes;
    private readonly Dice dice;

    private Behaviour behaviour;
    private Change? change;
    private float changeSeconds;
    private BodyState state;
    private float breathPhase;
    private float stridePace = 1;
    private float strideStrength = 1;

    public BodyMotion(string activity, Physique physique, SimulatedNode[] nodes, Dice dice)
    {
        this.physique = physique;
        this.nodes = nodes;
        this.dice = dice;
        breathPhase = physique.FirstBreathPhase;
        Activity = activity;
        behaviour = Varied(activity);
        Hold(behaviour.Pose);
    }

    /// <summary>What the body does, or is on the way to doing.</summary>
    public string Activity { get; private set; }

    public Pose Pose { get; private set; }

    public ref readonly BodyState State => ref state;

    /// <summary>False while the nodes lie on a table.</summary>
    public bool IsWorn => behaviour.SwayG != 0;

    /// <summary>How far the right leg is forward, in degrees.</summary>
    public float LegSwing => (state.Rhythm?.SwingDegrees ?? 0) * state.Strength * MathF.Sin(MathF.Tau * state.Phase);

    /// <param name="impactG">Above 0 for a fall.</param>
    public void BeginChange(string activity, float seconds, float impactG)
    {
        var target = Varied(activity);
        change = new Change(behaviour with { Pose = Pose }, target, seconds, impactG);
        changeSeconds = 0;
        Activity = activity;
        behaviour = target;
    }

    /// <summary>Arrives at once where the change leads.</summary>
    public void SkipChange()
    {
        change = null;
        Hold(behaviour.Pose);
    }

    public void Step(float seconds)
    {
        state.Weight = 1;
        state.Shake = 0;
        state.Rhythm = behaviour.Rhythm;
        state.Fading = null;

        var blend = RhythmBlend.OnlyNew;
        if (change is not null)
        {
            blend = StepChange(change, seconds);
        }

        StepRhythm(blend, seconds);
        StepBreath(seconds);
        state.SwayDecay = seconds / SwaySeconds;
        state.SwayKick = behaviour.SwayG * MathF.Sqrt(2 * state.SwayDecay); // Keeps the sway's deviation at SwayG, at any rate.
    }

    private RhythmBlend StepChange(Change current, float seconds)
    {
        changeSeconds += seconds;
        Hold(current.PoseAt(changeSeconds));
        state.Weight = current.WeightAt(changeSeconds);
        state.Shake = current.ShakeAt(changeSeconds);
        state.Fading = current.From.Rhythm;
        if (current.IsOverAt(changeSeconds))
        {
            change = null;
        }

        return current.RhythmsAt(changeSeconds);
    }

    private void StepRhythm(RhythmBlend blend, float seconds)
    {
        var leading = blend.New > blend.Old ? state.Rhythm : state.Fading;
        if (leading is not null)
        {
            state.Phase += seconds * physique.Cadence * stridePace / leading.Seconds;
            if (state.Phase >= 1)
            {
                BeginStride();
            }
        }

        state.Strength = blend.New * physique.Vigour * strideStrength;
        state.FadingStrength = blend.Old * physique.Vigour * strideStrength;
        if (state.Rhythm is { } rhythm)
        {
            state.Shake += blend.New * rhythm.SwingDegrees * ShakeGPerSwingDegree;
        }
    }

    private void BeginStride()
    {
        state.Phase -= 1;
        stridePace = 1 + dice.Within(StridePaceSpread);
        strideStrength = 1 + dice.Within(StrideStrengthSpread);
    }

    private void StepBreath(float seconds)
    {
        var advance = seconds * physique.BreathsPerSecond;
        if (breathPhase >= 1)
        {
            advance -= 1;
        }

        breathPhase += advance;
        state.Breath = IsWorn ? MathF.Sin(MathF.Tau * breathPhase) : 0;
    }

    private Behaviour Varied(string activity)
    {
        var typical = Behaviour.Of(activity);
        if (activity == Posture.NotWorn)
        {
            return typical;
        }

        return typical with { Pose = typical.Pose.Varied(dice) };
    }

    private void Hold(Pose pose)
    {
        Pose = pose;
        foreach (var node in nodes)
        {
            node.Hold(pose);
        }
    }
}
