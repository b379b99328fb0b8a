using System.Numerics;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using static BsnCloud.Domain.Postures.Posture;
using static BsnCloud.Recognition.Tests.Acting;
using static BsnCloud.Recognition.Tests.Playing;

namespace BsnCloud.Recognition.Tests.Wearing;

public sealed class TurnTests
{
    [Theory]
    [InlineData("waist", "upside down", "body")]
    [InlineData("chest,thigh", "upside down", "x,y,z")]
    [InlineData("waist", "sideways", "up=0,0,1;forward=1,0,0")]
    [InlineData("waist,thigh", "face up", "body")]
    [InlineData("chest", "face down", "body")]
    [InlineData("waist", "upside down", "auto")]
    public void Field_case_22_a_turned_node_is_found_from_walking_and_told_until_it_is_put_right(string nodes, string turn, string mounting)
    {
        var frames = Of(nodes, (Walking, 80), (Standing, 10), (Supine, 10), (Walking, 30), (Supine, 10));
        var settings = new RecognizerSettings { Layout = new BodyLayout(mounting, []) };
        var turned = frames[20..100].ConvertAll(frame => Turned(frame, turn));

        var playing = new Playing(settings).Play(frames[..20]).Play(turned[..8]).Play(turned[8..65]).ChangeTo(settings).Play(turned[65..]);

        foreach (var node in nodes.Split(','))
        {
            var fault = Assert.Single(playing.FaultsOf(node));
            Assert.Equal(("turned", false), (fault.Kind, fault.HidesFalls));
        }

        var repaired = Timeline.Of(turned[62..], new RecognizerSettings { Layout = playing.Recognizer.LearntLayout });
        Assert.False(IsLying(repaired.Postures.At(87)!));
        var postures = playing.Play(frames[100..]).Finish().Postures;
        Assert.True(IsAmbulating(postures.At(77)));
        Assert.Equal([Standing, Lying, mounting == "auto" ? Lying : Supine], new[] { 87, 97, 138 }.Select(second => postures.At(second)));
        Assert.All(nodes.Split(','), node => Assert.Empty(playing.FaultsOf(node)));
    }

    [Fact]
    public void A_fall_is_found_while_the_node_is_upside_down_and_putting_it_right_needs_no_walk()
    {
        var frames = Of("waist", (Walking, 20), (Fall, 10), (Sitting, 20));

        var playing = new Playing().Play(frames[..30].Select(frame => Turned(frame, "upside down")));

        Assert.Single(playing.Timeline.Falls);
        Assert.Single(playing.FaultsOf("waist"));
        Assert.Empty(playing.Play(frames[30..]).FaultsOf("waist"));
    }

    [Fact]
    public void Setting_the_mounting_that_a_turned_node_has_ends_its_fault()
    {
        var frames = Of("waist", (Walking, 20), (Supine, 10)).ConvertAll(frame => Turned(frame, "upside down"));

        var playing = new Playing().Play(frames[..20]).ChangeTo(new RecognizerSettings { Layout = new BodyLayout("x,-y,-z", []) });

        Assert.Empty(playing.FaultsOf("waist"));
        Assert.Equal(Supine, playing.Play(frames[20..]).Finish().Postures.At(28));
    }

    [Theory]
    [InlineData("cycling", "thigh", 75, 22, 1.3f, 0.4f, 0.2f)]
    [InlineData("pedalling in the air", "thigh", 160, 25, 1, 0.25f, 0.25f)]
    [InlineData("rowing", "thigh", 105, 25, 0.45f, 0.1f, 0.3f)]
    [InlineData("crawling", "chest", -85, 5, 1.6f, 0.12f, 0.15f)]
    [InlineData("fast crawling", "waist", -80, 6, 2, 0.2f, 0.3f)]
    [InlineData("press-ups", "chest", -80, 8, 0.6f, 0.3f, 0.05f)]
    [InlineData("sit-ups", "chest", 60, 30, 0.5f, 0.2f, 0.2f)]
    [InlineData("bridges", "waist", 105, 15, 0.7f, 0.2f, 0.05f)]
    public void Exercise_is_no_turn(string exercise, string node, float leanBack, float swing, float hertz, float bounceG, float surgeG)
    {
        Vector3 Reading(float time)
        {
            var (sin, cos) = float.SinCosPi(2 * hertz * time);
            var lean = Quaternion.CreateFromAxisAngle(Vector3.UnitY, float.DegreesToRadians(leanBack + (swing * sin)));
            return Vector3.Transform(new Vector3(surgeG * cos, surgeG * sin, 1 + (bounceG * sin)), lean);
        }

        var playing = new Playing().Play(Drawn(node, 0, 90, Reading));

        Assert.True(playing.FaultsOf(node).Count == 0, exercise);
    }

    [Fact]
    public void Stairs_running_and_restless_legs_are_no_turn()
    {
        var frames = Of(
            "chest,thigh", (StairsUp, 40), (StairsDown, 40), (Running, 40), (Simulation.People.SimulatedPerson.SittingLegsMoving, 60));
        var playing = new Playing();

        foreach (var part in frames.Chunk(20))
        {
            playing.Play(part);
            Assert.Empty(playing.FaultsOf("chest").Concat(playing.FaultsOf("thigh")));
        }
    }

    private static Frame Turned(Frame frame, string turn) => frame.Mapped(axes => turn switch
    {
        "upside down" => new(axes.X, axes.Y.Negated(), axes.Z.Negated()),
        "sideways" => new(axes.X, axes.Z, axes.Y.Negated()),
        "face up" => new(axes.Z, axes.Y, axes.X.Negated()),
        _ => new(axes.Z.Negated(), axes.Y, axes.X),
    });
}
