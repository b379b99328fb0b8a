namespace BsnCloud.Simulation.People;

/// <summary>The way from one behaviour to the next: a transition, or a fall when <paramref name="ImpactG"/> is above 0.</summary>
/// <param name="Seconds">Until the new pose is reached, which in a fall is the impact.</param>
internal sealed record Change(Behaviour From, Behaviour To, float Seconds, float ImpactG = 0)
{
    private const float SettlingSeconds = 1.2f;

    public bool IsOverAt(float time) => time >= Seconds + (ImpactG > 0 ? SettlingSeconds : 0);

    public Pose PoseAt(float time)
    {
        var share = Math.Min(1, time / Seconds);
        if (ImpactG > 0)
        {
            return From.Pose.Toward(To.Pose, share * share * share);
        }

        // To sit down or get up, people bring their weight over their feet.
        var lean = From.Pose.Up.Z > 0.7f && To.Pose.Up.Z > 0.7f ? 70 * Math.Abs(To.HipHeight - From.HipHeight) : 0;
        return From.Pose.Toward(To.Pose, share * share * (3 - (2 * share))).LeaningForward(lean * float.SinPi(share) * float.SinPi(share));
    }

    /// <summary>The force along the vertical, in g: 1 at rest and 0 in free fall.</summary>
    public float WeightAt(float time)
    {
        var share = Math.Min(1, time / Seconds);
        if (ImpactG == 0)
        {
            return 1 + (0.35f * (To.HipHeight - From.HipHeight) * float.SinPi(2 * share));
        }

        var since = time - Seconds;
        var drop = since < 0 ? 0.75f * share * share : 0;
        var bounce = since < 0 ? 0 : 0.7f * MathF.Exp(-since / 0.22f) * float.SinPi(2 * 4.5f * since);
        return 1 - drop - bounce + ((ImpactG - 1) * MathF.Exp(-since * since / (2 * 0.04f * 0.04f)));
    }

    /// <summary>The irregular part of the movement, in g.</summary>
    public float ShakeAt(float time) => ImpactG == 0
        ? 0.025f * float.SinPi(Math.Min(1, time / Seconds))
        : time < Seconds ? 0.16f * time / Seconds : 0.6f * MathF.Exp((Seconds - time) / 0.2f);

    /// <summary>How much of the old rhythm is left, and how much of the new one has begun.</summary>
    public (float Old, float New) RhythmsAt(float time)
    {
        var share = Math.Min(1, time / Seconds);
        return From.Rhythm is not null && To.Rhythm is not null
            ? (1 - share, share)
            : (Math.Max(0, 1 - (2.5f * share)), Math.Max(0, (2.5f * share) - 1.5f));
    }
}
