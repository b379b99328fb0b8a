using BsnCloud.Domain.Body;
using BsnCloud.Domain.Postures;
using static BsnCloud.Domain.Postures.Posture;
using static BsnCloud.Recognition.Tests.Acting;

namespace BsnCloud.Recognition.Tests;

public sealed class TakeOverTests
{
    private static readonly (string, int)[] FallAndRise = [(Walking, 10), (Fall, 12), (Standing, 6), (Walking, 10)];

    public static TheoryData<string> Decoders => [.. DecoderName.All];

    [Theory]
    [InlineData("waist", "waist", "auto")]
    [InlineData("waist", "chest", "body")]
    [InlineData("waist", "waist", "y,-x,z")]
    [InlineData("waist", "left_wrist", "body")]
    public void Field_case_26_a_change_of_nodes_around_an_impact_gives_one_fall(string before, string after, string mounting)
    {
        var frames = Of("waist,thigh", FallAndRise);
        var whole = Assert.Single(Timeline.Of(frames).Falls);
        for (var second = 10; second <= 16; second++)
        {
            var playing = new Playing(Placing(before, "body")).Play(frames[..second]).ChangeTo(Placing(after, mounting));

            var timeline = playing.Play(frames[second..]).Finish();

            var fall = Assert.Single(timeline.Falls);
            Assert.Equal((whole.At, null), (fall.At, fall.Doubt));
            Assert.Contains(fall.At, timeline.GotUp.Keys);
        }
    }

    [Fact]
    public void Field_case_26_a_node_that_is_put_on_the_trunk_just_after_an_impact_finds_the_fall()
    {
        var frames = Of("waist", FallAndRise);

        var timeline = new Playing(Placing("ankle", "body")).Play(frames[..12]).ChangeTo(new()).Play(frames[12..]).Finish();

        Assert.Single(timeline.Falls);
    }

    [Theory]
    [MemberData(nameof(Decoders))]
    public void Field_case_26_a_change_of_decoder_gives_one_fall_and_postures_in_order(string decoder)
    {
        var frames = Of("chest,waist,wrist,thigh,ankle", FallAndRise);
        var playing = new Playing().Play(frames[..12]);
        var position = playing.Recognizer.Position;

        playing.ChangeTo(new RecognizerSettings { Decoder = decoder });

        Assert.Equal((position, position), (playing.Timeline.Postures[^1].End, playing.Recognizer.Position));
        var timeline = playing.Play(frames[12..26]).ChangeTo(new()).Play(frames[26..]).Finish();
        Assert.Single(timeline.Falls);
        Assert.Single(timeline.GotUp);
        Assert.All(timeline.Postures.Zip(timeline.Postures.Skip(1)), pair => Assert.True(pair.First.End <= pair.Second.Start));
    }

    [Fact]
    public void A_recognizer_that_has_seen_nothing_or_has_finished_can_be_taken_over()
    {
        var frames = Of("waist", FallAndRise);
        var playing = new Playing().ChangeTo(Placing("ankle", "auto")).Play(frames[..2]);
        playing.Finish();

        Assert.Single(playing.ChangeTo(new()).Play(frames[6..]).Finish().Falls);
    }

    private static RecognizerSettings Placing(string placement, string mounting) =>
        new() { Layout = new BodyLayout("body", [new NodeSetup("waist", placement, mounting)]) };
}
