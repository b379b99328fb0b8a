using System.Numerics;
using BsnCloud.Simulation.People;
using static BsnCloud.Domain.Postures.Posture;
using static BsnCloud.Recognition.Tests.Acting;
using static BsnCloud.Recognition.Tests.Checks.Spoiling;

namespace BsnCloud.Recognition.Tests.Checks;

public sealed class NodeCheckTests
{
    private const float Metres = 9.80665f;

    /// <summary>Faults begin inside a frame and a tick.</summary>
    private const double Onset = 20.3;
    private const double End = 80.7;

    [Theory]
    [InlineData(Metres, "wrong_unit", true)]
    [InlineData(1 / Metres, "wrong_unit", false)]
    [InlineData(2, "wrong_range", false)]
    [InlineData(4, "wrong_range", false)]
    [InlineData(8, "wrong_range", false)]
    [InlineData(0.5, "wrong_range", false)]
    [InlineData(0.25, "wrong_range", false)]
    [InlineData(0.125, "wrong_range", false)]
    public void Field_case_18_a_wrong_unit_or_range_is_corrected_and_told(float scale, string kind, bool hidesFalls)
    {
        var day = Of("waist", (Walking, 40), (Fall, 15), (Standing, 10), (Walking, 45));
        foreach (var onset in new[] { 0, Onset, 37.2 })
        {
            var watched = Watched.Of(day.Spoilt(sample => sample * scale, onset, End));

            AssertTold(watched, kind, onset, withinSeconds: 15, hidesFalls);
            Assert.InRange(Assert.Single(watched.Timeline.Falls).At.MsSince(Start), 40_000, 42_000);
            Assert.Equal(Prone, watched.Timeline.Postures.At(50));
        }
    }

    [Fact]
    public void Field_case_18_a_fall_is_found_when_a_low_range_ends_in_it()
    {
        var frames = Of("chest", (Standing, 20), (Fall, 10)).Spoilt(sample => sample / 4, to: 20.3);

        Assert.Single(Watched.Of(frames).Timeline.Falls);
    }

    [Theory]
    [InlineData(1000, "clamped")]
    [InlineData(1000 / Metres, "clamped")]
    [InlineData(0.001, "crushed")]
    [InlineData(Metres / 1000, "crushed")]
    [InlineData(3, "wrong_level")]
    [InlineData(0.35, "wrong_level")]
    public void Field_case_18_what_cannot_be_put_right_is_told_as_hiding_falls(float scale, string kind) =>
        AssertBlindAndTold(() => sample => sample * scale, kind, withinSeconds: 15);

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 0.05)]
    [InlineData(2, 1)]
    [InlineData(2, 0)]
    [InlineData(2, 2)]
    [InlineData(0, -16)]
    public void Field_case_19_a_stuck_axis_is_told(int axis, float value) =>
        AssertBlindAndTold(() => sample => sample.WithElement(axis, value), "stuck_axis", withinSeconds: 35);

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.02)]
    public void Field_case_20_removed_gravity_is_told(float rate) =>
        AssertBlindAndTold(() => WithoutGravity(rate), "no_gravity", withinSeconds: 15);

    [Fact]
    public void Field_case_21_a_sensor_that_repeats_one_sample_is_told() => AssertBlindAndTold(Frozen, "frozen", withinSeconds: 20);

    [Fact]
    public void Field_case_21_a_coarse_sensor_that_freezes_in_mid_stride_is_told()
    {
        var frames = Of("waist", (Running, 110)).Spoilt(Coarse(64)).Spoilt(Frozen(), Onset, End);

        AssertTold(Watched.Of(frames), "frozen", Onset, withinSeconds: 45);
    }

    [Theory]
    [InlineData(16)]
    [InlineData(21.333)]
    [InlineData(64)]
    [InlineData(100)]
    public void Field_case_21_a_sleeper_on_a_coarse_sensor_gets_no_fault(float stepsPerG)
    {
        var night = Of("waist", (Walking, 20), (Sitting, 10), (Supine, 200), (LyingLeft, 200));
        var stillerThanOneStep = night.Spoilt(Frozen(), from: 40, to: 228).Spoilt(Coarse(stepsPerG));

        Assert.Empty(Watched.Of(night.Spoilt(Coarse(stepsPerG))).Faults);
        Assert.Empty(Watched.Of(stillerThanOneStep).Faults);
        Assert.Empty(Watched.Of(stillerThanOneStep[50..]).Faults);
    }

    [Fact]
    public void Only_zeros_are_told() => AssertBlindAndTold(() => _ => Vector3.Zero, "only_zeros", withinSeconds: 31);

    [Theory]
    [InlineData(Walking, Sitting, 1)]
    [InlineData(Walking, Walking, 1)]
    [InlineData(Standing, Supine, 1)]
    [InlineData(Sitting, Supine, 5)]
    public void Field_case_34_two_wearers_whose_frames_take_turns_are_told(string one, string other, int framesATurn)
    {
        var first = Of("waist", (one, 130));
        var second = Of(new SimulatedPerson("a", 8, ["waist"]), (other, 130));
        var mixed = first.Select((frame, i) => i is >= 20 and < 80 && i / framesATurn % 2 == 1 ? second[i] : frame).ToList();

        var watched = Watched.Of(mixed);

        AssertTold(watched, "two_wearers", onset: 20, withinSeconds: 45);
        Assert.Empty(watched.Timeline.Falls);
    }

    [Theory]
    [InlineData("waist", 0.9)]
    [InlineData("chest", 1.1)]
    [InlineData("wrist", 1.1)]
    [InlineData("ankle", 1.1)]
    public void Sport_falls_and_a_gain_that_is_a_tenth_off_are_no_fault(string node, float gain)
    {
        var day = Of(node, (Running, 60), (StairsDown, 30), (SimulatedPerson.BrushingTeeth, 30), (Fall, 30), (Walking, 20));

        Assert.Empty(Watched.Of(day.Spoilt(sample => sample * gain)).Faults);
    }

    [Fact]
    public void A_fault_that_comes_and_goes_is_one_fault()
    {
        var frames = Of("waist", (Walking, 150));
        for (var second = 10; second < 120; second += 12)
        {
            frames = frames.Spoilt(sample => sample * 1000, second, second + 6);
        }

        AssertTold(Watched.Of(frames), "clamped", onset: 10, withinSeconds: 45);
    }

    [Fact]
    public void A_checkpoint_after_every_frame_changes_no_fault()
    {
        var frames = Of("waist", (Walking, 30), (Fall, 20), (Walking, 150))
            .Spoilt(sample => sample / 4, 5.2, 60)
            .Spoilt(Frozen(), 80.3, 110)
            .Spoilt(sample => sample with { Y = 0 }, 140, 170);

        var whole = Watched.Of(frames);
        var resumed = Watched.Of(frames, resumes: true);

        Assert.Equal(["wrong_range", "frozen", "stuck_axis"], whole.Faults.Select(told => told.Fault.Kind));
        Assert.Equal(whole.Faults, resumed.Faults);
        Assert.Equal(whole.Timeline.Falls, resumed.Timeline.Falls);
        Assert.Equal(whole.Timeline.Postures, resumed.Timeline.Postures);
    }

    /// <summary>From the start and from mid-stream, moving and at rest: nothing is decided while it lasts, and a fall after it.</summary>
    private static void AssertBlindAndTold(Func<Func<Vector3, Vector3>> fault, string kind, int withinSeconds)
    {
        foreach (var activity in new[] { Walking, Running, Standing })
        {
            var day = Of("waist", (activity, 100), (Fall, 10));
            foreach (var onset in new[] { 0, Onset })
            {
                var watched = Watched.Of(day.Spoilt(fault(), onset, End));

                AssertTold(watched, kind, onset, withinSeconds);
                Assert.Null(watched.Timeline.Postures.At(70));
                Assert.InRange(Assert.Single(watched.Timeline.Falls).At.MsSince(Start), 100_000, 102_000);
            }
        }
    }

    private static void AssertTold(Watched watched, string kind, double onset, int withinSeconds, bool hidesFalls = true)
    {
        var (fault, second) = Assert.Single(watched.Faults);
        Assert.Equal((kind, hidesFalls), (fault.Kind, fault.HidesFalls));
        Assert.InRange(second, onset, onset + withinSeconds);
        Assert.StartsWith("The waist sensor ", fault.Cause);
        Assert.Empty(watched.Standing);
    }
}
