namespace BsnCloud.Simulation.People;

/// <summary>
/// The way from one behaviour to the next: a transition, or a fall when <paramref name="ImpactG"/> is above 0. Every <c>time</c> is in
/// seconds since it began.
/// </summary>
/// <param name="Seconds">Until the new pose is reached, which in a fall is the impact.</param>
internal sealed record Change(Behaviour From, Behaviour To, float Seconds, float ImpactG = 0)
{
    // A transition: the trunk leans and the weight swings in proportion to how far the hips rise or sink.
    private const float LeanDegreesPerMetre = 70;
    private const float WeightSwingGPerMetre = 0.35f;
    private const float TransitionShakeG = 0.025f;

    // A fall: the body loses weight, hits the floor in one narrow peak, and bounces.
    private const float DropG = 0.75f;
    private const float DropShakeG = 0.16f;
    private const float ImpactWidthSeconds = 0.04f;
    private const float ImpactShakeG = 0.6f;
    private const float ImpactShakeSeconds = 0.2f;
    private const float BounceG = 0.7f;
    private const float BounceSeconds = 0.22f;
    private const float BounceHz = 4.5f;
    private const float SettlingSeconds = 1.2f;

    /// <summary>A rhythm with none to blend with stops, or starts, this many times faster than the change.</summary>
    private const float RhythmHaste = 2.5f;

    private bool IsFall => ImpactG > 0;

    private float HipRise => To.HipHeight - From.HipHeight;

    public bool IsOverAt(float time)
    {
        var end = IsFall ? Seconds + SettlingSeconds : Seconds;
        return time >= end;
    }

    public Pose PoseAt(float time)
    {
        var share = ShareAt(time);
        if (IsFall)
        {
            var accelerating = share * share * share;
            return From.Pose.Toward(To.Pose, accelerating);
        }

        // To sit down or get up, people bring their weight over their feet.
        var staysUpright = From.Pose.IsUpright && To.Pose.IsUpright;
        var deepestLean = staysUpright ? LeanDegreesPerMetre * Math.Abs(HipRise) : 0;
        var lean = deepestLean * float.SinPi(share) * float.SinPi(share);
        var smoothStep = share * share * (3 - (2 * share));
        return From.Pose.Toward(To.Pose, smoothStep).LeaningForward(lean);
    }

    /// <summary>The force along the vertical, in g: 1 at rest and 0 in free fall.</summary>
    public float WeightAt(float time)
    {
        var share = ShareAt(time);
        if (!IsFall)
        {
            return 1 + (WeightSwingGPerMetre * HipRise * float.SinPi(2 * share));
        }

        var sinceImpact = time - Seconds;
        var peak = (ImpactG - 1) * MathF.Exp(-sinceImpact * sinceImpact / (2 * ImpactWidthSeconds * ImpactWidthSeconds));
        if (sinceImpact < 0)
        {
            var drop = DropG * share * share;
            return 1 - drop + peak;
        }

        var bounce = BounceG * MathF.Exp(-sinceImpact / BounceSeconds) * float.SinPi(2 * BounceHz * sinceImpact);
        return 1 - bounce + peak;
    }

    /// <summary>The irregular part of the movement, in g.</summary>
    public float ShakeAt(float time)
    {
        if (!IsFall)
        {
            return TransitionShakeG * float.SinPi(ShareAt(time));
        }

        if (time < Seconds)
        {
            return DropShakeG * time / Seconds;
        }

        return ImpactShakeG * MathF.Exp((Seconds - time) / ImpactShakeSeconds);
    }

    public RhythmBlend RhythmsAt(float time)
    {
        var share = ShareAt(time);
        if (From.Rhythm is not null && To.Rhythm is not null)
        {
            return new RhythmBlend(Old: 1 - share, New: share);
        }

        var hurried = RhythmHaste * share;
        return new RhythmBlend(Old: Math.Max(0, 1 - hurried), New: Math.Max(0, hurried - (RhythmHaste - 1)));
    }

    private float ShareAt(float time) => Math.Min(1, time / Seconds);
}
