using System.Numerics;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using BsnCloud.Simulation.People;
using static BsnCloud.Domain.Postures.Posture;
using static BsnCloud.Recognition.Tests.Acting;
using static BsnCloud.Recognition.Tests.Playing;

namespace BsnCloud.Recognition.Tests.Wearing;

public sealed class DropTests
{
    private const float HitAt = 6.5f;

    [Theory]
    [InlineData("waist", 0.45f, 8, true)]
    [InlineData("chest", 0.32f, 3, true)]
    [InlineData("thigh", 0.4f, 14, false)]
    public void Field_case_23_a_dropped_sensor_is_a_fault_until_it_is_worn_again(
        string node, float fallSeconds, float hitG, bool hidesFalls)
    {
        var playing = new Playing().Play(Drawn(node, 0, 11, time => Dropped(time, fallSeconds, hitG)));
        var fault = Assert.Single(playing.FaultsOf(node));
        Assert.Equal(("dropped", hidesFalls), (fault.Kind, fault.HidesFalls));

        // Somebody's foot shifts it.
        playing.Play(Drawn(node, 11, 120, time => time < 50 ? Vector3.UnitX : Vector3.Normalize(new(1, 0.2f, 0))));
        playing.ChangeTo(new RecognizerSettings { Layout = new BodyLayout("auto", []) });
        Assert.Equal([fault], playing.FaultsOf(node));

        playing.Play(Of(node, (Walking, 160))[120..]);
        Assert.Empty(playing.FaultsOf(node));
        Assert.Empty(playing.Timeline.Falls);
    }

    [Theory]
    [InlineData(0.4f, 0.06f)]
    [InlineData(0.05f, 0.16f)]
    public void A_person_who_lies_quite_still_after_a_fall_alerts_within_three_seconds(float weightG, float hitSeconds)
    {
        var playing = new Playing().Play(Drawn("waist", 0, 12, time => Dropped(time, 0.45f, 5, weightG, hitSeconds)));

        var fall = Assert.Single(playing.Timeline.Falls);
        Assert.InRange(fall.DecidedAt.MsSince(fall.At), 0, 3_000);
        Assert.Empty(playing.FaultsOf("waist"));
    }

    [Fact]
    public void A_free_fall_is_a_fall_when_the_rest_of_the_body_is_hit_too()
    {
        var waist = Drawn("waist", 0, 12, time => Dropped(time, 0.45f, 5));
        var thigh = Drawn("thigh", 0, 12, time => Dropped(time, 0.45f, 5, weightG: 0.6f));

        Assert.Single(new Playing().Play([.. waist, .. thigh]).Timeline.Falls);
    }

    [Fact]
    public void A_drop_that_then_breathes_was_a_fall()
    {
        static Vector3 Breath(float time) => new(0, 0, 0.008f * float.SinPi(time / 2));
        var frames = Drawn("waist", 0, 45, time => Dropped(time, 0.45f, 5) + Breath(time));

        var playing = new Playing().Play(frames[..20]).Play(frames[20..]);

        Assert.Contains("breathing", Assert.Single(playing.Timeline.Falls).Doubt, StringComparison.Ordinal);
        Assert.Empty(playing.FaultsOf("waist"));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Field_case_23_a_phone_that_goes_into_a_pocket_and_walks_on_is_no_fall(int seed)
    {
        var frames = Pocketed(seed);

        Assert.Empty(new Playing().Play(frames[..11]).Play(frames[11..]).Finish().Falls);
    }

    [Fact]
    public void What_looks_like_a_pocket_is_a_fall_if_the_walk_does_not_go_on()
    {
        var frames = Pocketed(1)[..10];

        Assert.Single(Timeline.Of(frames).Falls);
        Assert.Single(new Playing().Play(frames).Play(Drawn("waist", 10, 13, _ => Vector3.UnitX)).Timeline.Falls);
    }

    private static Vector3 Dropped(float time, float fallSeconds, float hitG, float weightG = 0.03f, float hitSeconds = 0.04f)
    {
        if (time < HitAt - fallSeconds)
        {
            return Vector3.UnitZ;
        }

        if (time < HitAt)
        {
            return weightG * Vector3.UnitZ;
        }

        return time < HitAt + hitSeconds - 0.01f ? hitG * Vector3.UnitX : Vector3.UnitX;
    }

    /// <summary>Held flat, lowered with a jolt, and then carried on its edge by somebody who walks.</summary>
    private static List<Frame> Pocketed(int seed)
    {
        var walk = Of(new SimulatedPerson("a", seed, ["waist"]), (Walking, 20))[7..];
        var lowered = Drawn("waist", 0, 7, time => Dropped(time, 0.4f, 2.4f, weightG: 0.4f, hitSeconds: 0.14f));
        return [.. lowered, .. walk.Select(frame => frame.Mapped(axes => new(axes.Z, axes.Y, axes.X.Negated())))];
    }
}
