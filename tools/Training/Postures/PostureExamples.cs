using System.Numerics;
using BsnCloud.Domain.Body;
using BsnCloud.Evaluation;
using BsnCloud.Recognition.Postures;
using BsnCloud.Recognition.Signals;
using BsnCloud.Training.Learning;
using static BsnCloud.Recognition.Postures.PostureNetwork;

namespace BsnCloud.Training.Postures;

/// <summary>An endless stream of augmented windows for one network.</summary>
internal sealed class PostureExamples(NetworkKind kind, List<List<LabelledTick>> pools, Random random)
{
    /// <summary>The middle of the scored tick.</summary>
    private const int Anchor = WindowSamples - (LookAheadTicks * SampleTrack.PerTick) - (SampleTrack.PerTick / 2) - 1;

    private readonly List<List<LabelledTick>> weighted = [.. pools.SelectMany(pool => Enumerable.Repeat(pool, WeightOf(pool[0])))];
    private readonly Vector3[] window = new Vector3[WindowSamples];
    private readonly Vector3[] other = new Vector3[WindowSamples];
    private readonly Vector3[] tickMeans = new Vector3[Ticks];

    private bool IsTrunk => kind is NetworkKind.Trunk or NetworkKind.TrunkAnyHeading;

    /// <returns>The states that would be right, as bits.</returns>
    public int Next(Span<Vector4> signal, Span<float> description)
    {
        var example = random.Pick(random.Pick(weighted));
        Read(example, window);
        if (random.Chance(0.25))
        {
            // An abrupt change before or after the scored tick teaches the network where to look.
            Read(random.Pick(example.Wearer.Ticks), other);
            var distance = random.Next(SampleTrack.PerTick / 2, 80);
            var replaced = random.Chance(0.5) ? ..(Anchor - distance) : (Anchor + distance)..;
            other.AsSpan(replaced).CopyTo(window.AsSpan(replaced));
        }

        var (upright, otherRest) = ContextOf(example);
        var mounting = MountingOf(example, upright);
        foreach (ref var sample in window.AsSpan())
        {
            sample = Vector3.Transform(sample, mounting);
        }

        Augmentation.Degrade(window, random, slowChance: example.Node.Trial.Set == "dsa" ? 0.1 : 0.3);
        for (var i = 0; i < WindowSamples; i++)
        {
            signal[i] = Input(SampleTrack.WithMagnitude(window[i]));
        }

        for (var tick = 0; tick < Ticks; tick++)
        {
            tickMeans[tick] = Augmentation.Mean(window.AsSpan(WindowSamples - ((Ticks - tick) * SampleTrack.PerTick), SampleTrack.PerTick));
        }

        upright = kind is NetworkKind.Trunk or NetworkKind.Thigh
            ? (random.Chance(0.5) ? Vector3.Transform(upright, mounting) : default)
            : Vector3.UnitZ;
        var context = new TiltContext(upright, IsTrunk ? Vector3.Transform(otherRest, mounting) : default, example.Node.Site == Site.Chest);
        Describe(tickMeans, kind == NetworkKind.Motion ? default : context, description);
        return TargetOf(example.States);
    }

    /// <summary>Sets that tell the hard classes apart weigh most.</summary>
    private static int WeightOf(LabelledTick pool) => (pool.Node.Trial.Set, BitOperations.IsPow2(pool.States), pool.States) switch
    {
        ("hapt", false, _) => 1,
        ("sisfall", _, _) => pool.States == PosturePools.Walking ? 3 : 2,
        (_, _, PosturePools.Walking) => pool.Node.Trial.Set == "dsa" ? 6 : 10,
        ("dsa", _, var states) => (states & PosturePools.AnyWalk) == 0 ? 2 : 4,
        (_, _, var states) =>
            (states & PosturePools.AnyWalk) != 0 ? 8 : states == PosturePools.Lying || pool.Node.Site == Site.Thigh ? 3 : 6,
    };

    private static Matrix4x4 Turning(Vector3 from, Vector3 to) => Vector3.Cross(from, to) is var axis && axis.Length() > 1e-4f
        ? Matrix4x4.CreateFromAxisAngle(axis.Unit(), MathF.Acos(Math.Clamp(Vector3.Dot(from, to), -1, 1)))
        : Matrix4x4.Identity;

    private int TargetOf(int states) => kind switch
    {
        NetworkKind.Motion => (states & PosturePools.Resting) != 0 ? PosturePools.Resting
            : (states & PosturePools.AnyWalk) != 0 ? PosturePools.AnyWalk : states,
        _ when !IsTrunk && (states & (PosturePools.Sitting | PosturePools.Lying)) != 0 => PosturePools.Sitting | PosturePools.Lying,
        _ => states,
    };

    private void Read(LabelledTick example, Span<Vector3> into)
    {
        // Frail people walk more slowly and softly than the volunteers.
        var frail = example.States == PosturePools.Walking && random.Chance(0.15);
        var speed = frail ? random.Between(0.6, 0.9) : random.Between(0.85, 1.15);
        Augmentation.Read(example.Node.Samples, (example.Tick + random.NextSingle()) * SampleTrack.PerTick, speed, into, Anchor);
        Augmentation.ScaleVigour(into, frail ? random.Between(0.45, 0.9) : random.Between(0.8, 1.2), following: 0.03f);
        var gravity = Augmentation.Mean(into).Unit();

        // The corpus has few ways of lying and nobody reclining, so both are made by turning the signal.
        var turn = !IsTrunk ? Matrix4x4.Identity
            : example.States == PosturePools.Lying && random.Chance(0.7) ? Matrix4x4.CreateRotationZ(random.Between(0, 2 * Math.PI))
                * Matrix4x4.CreateFromAxisAngle(random.NormalVector().Unit(), random.Between(0, 0.15))
            : example.States == PosturePools.Sitting && random.Chance(0.1)
            ? Turning(gravity, new Vector3(random.Between(0.7, 1.35), gravity.Y, 1).Unit())
            : Matrix4x4.Identity;
        for (var i = 0; i < into.Length && !turn.IsIdentity; i++)
        {
            into[i] = Vector3.Transform(into[i], turn);
        }
    }

    /// <summary>
    /// Only continuous recordings have a real past, and theirs is always the same; the rest is drawn from the person's own postures.
    /// </summary>
    private (Vector3 Upright, Vector3 OtherRest) ContextOf(LabelledTick example)
    {
        var wearer = example.Wearer;
        Vector3 Blur(Vector3 direction, float spread) =>
            direction == default ? default : (direction + (random.NormalVector() * spread)).Unit();
        var stairs = kind is NetworkKind.Trunk or NetworkKind.Thigh
            ? default
            : wearer[random.Chance(0.5) ? State.StairsUp : State.StairsDown];
        var upright = Blur(Vector3.Lerp(wearer[State.Walking], stairs, random.Between(0, 0.6)).Unit(), 0.04f);
        if (example.Node.Trial.Set == "hapt" && (example.States & PosturePools.Resting) != 0 && random.Chance(0.6))
        {
            return (upright, example.OtherRest);
        }

        var opposite = example.States == PosturePools.Sitting == random.Chance(0.85) ? State.Standing : State.Sitting;
        var rest = (example.States & (PosturePools.Sitting | PosturePools.Standing)) != 0 ? opposite : (State)random.Next(2);
        var own = example.States == PosturePools.Sitting ? State.Sitting : State.Standing;
        var direction = wearer[rest] != default ? wearer[rest] : Blur(upright, 0.15f);
        return (upright, random.Chance(0.35) ? default : Blur(direction, rest == own ? 0.12f : 0.04f));
    }

    private Matrix4x4 MountingOf(LabelledTick example, Vector3 upright)
    {
        var isHapt = example.Node.Trial.Set == "hapt";
        var mirror = Matrix4x4.CreateScale(1, !isHapt && random.Chance(0.5) ? -1 : 1, 1);
        var tilt = Matrix4x4.CreateRotationX(0.07f * random.Normal()) * Matrix4x4.CreateRotationY(
            (isHapt ? 0.06f : 0.11f) * random.Normal());
        return kind switch
        {
            NetworkKind.Motion => mirror * Matrix4x4.CreateFromQuaternion(PostureTask.AnyRotation(random)),
            NetworkKind.TrunkAnyHeading or NetworkKind.ThighAnyHeading =>
                Turning(upright, Vector3.UnitZ) * mirror * Matrix4x4.CreateRotationZ(random.Between(0, 2 * Math.PI)),

            // That set's sensors were worn about 40° round from the front; others wear them straight.
            _ => mirror * tilt * Matrix4x4.CreateRotationZ((0.25f * random.Normal()) - (isHapt && random.Chance(0.35) ? 0.7f : 0)),
        };
    }
}
