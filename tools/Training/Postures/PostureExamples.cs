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

    private const double SpliceChance = 0.25;
    private const int FarthestSpliceSamples = 80;
    private const double FrailChance = 0.15;
    private const double RolledOverChance = 0.7;
    private const double RecliningChance = 0.1;

    /// <summary>A node that has not been walked with yet does not know its upright.</summary>
    private const double UprightKnownChance = 0.5;

    /// <summary>That set's sensors were worn about 40° round from the front; others wear them straight.</summary>
    private const float HaptHeadingRadians = 0.7f;
    private const double HaptStraightenedChance = 0.35;
    private const float HeadingSpreadRadians = 0.25f;

    private readonly TiltPast past = new(random);
    private readonly Vector3[] window = new Vector3[WindowSamples];
    private readonly Vector3[] other = new Vector3[WindowSamples];
    private readonly Vector3[] tickMeans = new Vector3[Ticks];

    private bool IsTrunk => kind is NetworkKind.Trunk or NetworkKind.TrunkAnyHeading;

    private bool KnowsHeading => kind is NetworkKind.Trunk or NetworkKind.Thigh;

    /// <returns>The states that would be right.</returns>
    public StateSet Next(Span<Vector4> signal, Span<float> description)
    {
        var example = random.Pick(random.Pick(pools));
        Read(example, window);
        if (random.Chance(SpliceChance))
        {
            SpliceIn(random.Pick(example.Wearer.Ticks));
        }

        var upright = past.DrawUpright(example.Wearer, leansTowardsStairs: !KnowsHeading);
        var otherRest = past.DrawOtherRest(example, upright);
        var mounting = DrawMounting(example, upright);
        Augmentation.Transform(window, mounting);

        // That set was recorded at a low rate already.
        var slowChance = example.Set == SetName.Dsa ? 0.1 : 0.3;
        OtherSensor.Draw(random, WindowSamples, slowChance).Measure(window, random);
        for (var i = 0; i < WindowSamples; i++)
        {
            signal[i] = Input(SampleTrack.WithMagnitude(window[i]));
        }

        for (var tick = 0; tick < Ticks; tick++)
        {
            var first = WindowSamples - ((Ticks - tick) * SampleTrack.PerTick);
            tickMeans[tick] = Augmentation.Mean(window.AsSpan(first, SampleTrack.PerTick));
        }

        Describe(tickMeans, DrawContext(example, upright, otherRest, mounting), description);
        return TargetOf(example.States);
    }

    /// <summary>A network is not asked for what its node cannot tell.</summary>
    private StateSet TargetOf(StateSet states) => kind switch
    {
        NetworkKind.Motion when states.Overlaps(StateSet.Resting) => StateSet.Resting,
        NetworkKind.Motion when states.Overlaps(StateSet.AnyWalk) => StateSet.AnyWalk,
        NetworkKind.Thigh or NetworkKind.ThighAnyHeading when states.Overlaps(StateSet.SittingOrLying) => StateSet.SittingOrLying,
        _ => states,
    };

    private void Read(LabelledTick example, Span<Vector3> into)
    {
        // Frail people walk more slowly and softly than the volunteers.
        var isFrail = example.States == StateSet.Walking && random.Chance(FrailChance);
        var speed = isFrail ? random.Between(0.6, 0.9) : random.Between(0.85, 1.15);
        var at = (example.Tick + random.NextSingle()) * SampleTrack.PerTick;
        Augmentation.Read(example.Node.Samples, at, speed, into, Anchor);
        var vigour = isFrail ? random.Between(0.45, 0.9) : random.Between(0.8, 1.2);
        Augmentation.ScaleVigour(into, vigour, following: 0.03f);
        if (!IsTrunk)
        {
            return;
        }

        var turn = DrawOtherWayToRest(example.States, into);
        if (!turn.IsIdentity)
        {
            Augmentation.Transform(into, turn);
        }
    }

    /// <summary>The corpus has few ways of lying and nobody reclining, so both are made by turning the signal.</summary>
    private Matrix4x4 DrawOtherWayToRest(StateSet states, ReadOnlySpan<Vector3> samples)
    {
        if (states == StateSet.Lying && random.Chance(RolledOverChance))
        {
            var roll = DrawAnyHeading();
            var slightTilt = Matrix4x4.CreateFromAxisAngle(random.NormalVector().Unit(), random.Between(0, 0.15));
            return roll * slightTilt;
        }

        if (states == StateSet.Sitting && random.Chance(RecliningChance))
        {
            // From 35° to 53° back.
            var gravity = Augmentation.Mean(samples).Unit();
            var reclining = new Vector3(random.Between(0.7, 1.35), gravity.Y, 1).Unit();
            return Augmentation.Turning(gravity, reclining);
        }

        return Matrix4x4.Identity;
    }

    /// <summary>An abrupt change before or after the scored tick teaches the network where to look.</summary>
    private void SpliceIn(LabelledTick another)
    {
        Read(another, other);
        var distance = random.Next(SampleTrack.PerTick / 2, FarthestSpliceSamples);
        var replaced = random.Chance(0.5) ? ..(Anchor - distance) : (Anchor + distance)..;
        other.AsSpan(replaced).CopyTo(window.AsSpan(replaced));
    }

    private Matrix4x4 DrawMounting(LabelledTick example, Vector3 upright)
    {
        var isHapt = example.Set == SetName.Hapt;
        var isMirrored = !isHapt && random.Chance(0.5);
        var mirror = Matrix4x4.CreateScale(1, isMirrored ? -1 : 1, 1);
        var sideways = Matrix4x4.CreateRotationX(0.07f * random.Normal());
        var forwards = Matrix4x4.CreateRotationY((isHapt ? 0.06f : 0.11f) * random.Normal());
        var tilt = sideways * forwards;
        return kind switch
        {
            NetworkKind.Motion => mirror * Matrix4x4.CreateFromQuaternion(RandomRotation.Draw(random)),
            NetworkKind.Trunk or NetworkKind.Thigh => mirror * tilt * DrawForwardHeading(isHapt),
            _ => Augmentation.Turning(upright, Vector3.UnitZ) * mirror * DrawAnyHeading(),
        };
    }

    private Matrix4x4 DrawAnyHeading() => Matrix4x4.CreateRotationZ(random.Between(0, 2 * Math.PI));

    private Matrix4x4 DrawForwardHeading(bool isHapt)
    {
        var radians = HeadingSpreadRadians * random.Normal();
        if (isHapt && random.Chance(HaptStraightenedChance))
        {
            radians -= HaptHeadingRadians;
        }

        return Matrix4x4.CreateRotationZ(radians);
    }

    private TiltContext DrawContext(LabelledTick example, Vector3 upright, Vector3 otherRest, Matrix4x4 mounting)
    {
        if (kind == NetworkKind.Motion)
        {
            return default;
        }

        // The mounting for any heading has turned the upright onto z.
        var mountedUpright = Vector3.UnitZ;
        if (KnowsHeading)
        {
            mountedUpright = random.Chance(UprightKnownChance) ? Vector3.Transform(upright, mounting) : Vector3.Zero;
        }

        var mountedRest = IsTrunk ? Vector3.Transform(otherRest, mounting) : Vector3.Zero;
        return new TiltContext(mountedUpright, mountedRest, IsChest: example.Node.Site == Site.Chest);
    }
}
