using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using BsnCloud.Simulation.People;
using static BsnCloud.Domain.Postures.Posture;
using static BsnCloud.Recognition.Tests.Acting;
using static BsnCloud.Recognition.Tests.Playing;

namespace BsnCloud.Recognition.Tests.Falls;

public sealed class CutImpactTests
{
    [Theory]
    [InlineData("waist", 50, Standing)]
    [InlineData("chest", 25, Walking)]
    [InlineData("waist", 100, Sitting)]
    public void Field_case_24_a_signal_that_ends_just_after_an_impact_gives_one_fall(string node, int rateHz, string before)
    {
        for (var seed = 0; seed < 5; seed++)
        {
            var frames = Of(new SimulatedPerson("a", seed, [node], rateHz), (before, 6), (Fall, 6));
            var impact = ImpactIn(frames);
            foreach (var afterMs in new[] { 20, 100, 200, 380, 600, 800, 1500 })
            {
                var playing = new Playing().Play(Until(frames, impact.PlusMs(afterMs)));

                var unjudged = playing.Recognizer.UnjudgedImpact(playing.Pending);

                var fall = Assert.Single(playing.Finish().Falls.Append(unjudged).OfType<Domain.Alerts.Fall>());
                Assert.InRange(fall.At.MsSince(impact), -100, 100);
            }
        }
    }

    [Fact]
    public void Asking_changes_nothing_and_the_end_of_a_file_is_no_fall()
    {
        var frames = Of("waist", (Walking, 6), (Fall, 6));
        var playing = new Playing().Play(Until(frames, ImpactIn(frames).PlusMs(200)));
        var state = playing.State;

        var unjudged = playing.Recognizer.UnjudgedImpact(playing.Pending);

        Assert.Contains("'waist' stopped sending", unjudged?.Doubt, StringComparison.Ordinal);
        Assert.Equal(state, playing.State);
        Assert.Empty(playing.Finish().Falls);
        Assert.Equal(unjudged, playing.Play([]).Recognizer.UnjudgedImpact([]));
    }

    [Theory]
    [InlineData(Walking)]
    [InlineData(Running)]
    [InlineData(Sitting)]
    [InlineData(Supine)]
    public void A_signal_that_ends_in_daily_life_gives_none(string activity)
    {
        var frames = Of("waist", (Standing, 4), (activity, 6));
        for (var endMs = 4_000; endMs < 10_000; endMs += 140)
        {
            Assert.Null(new Recognizer(new()).UnjudgedImpact(Until(frames, Start.PlusMs(endMs))));
        }
    }

    [Theory]
    [InlineData("thigh", true)]
    [InlineData("chest", false)]
    public void Field_case_24_a_node_that_dies_while_another_goes_on_gives_one_fall(string other, bool isDoubtful)
    {
        var frames = Of($"waist,{other}", (Walking, 6), (Fall, 10));
        var dying = Until(Only("waist", frames), ImpactIn(frames).PlusMs(200));

        var playing = new Playing().Play([.. dying, .. Only(other, frames)]);

        Assert.Equal(isDoubtful, Assert.Single(playing.Timeline.Falls).Doubt is not null);
        Assert.Null(playing.Recognizer.UnjudgedImpact(playing.Pending));
    }

    [Theory]
    [InlineData(8)]
    [InlineData(9)]
    [InlineData(10)]
    [InlineData(25)]
    public void Field_case_24_a_node_that_comes_back_after_a_hole_gives_one_fall(int backAtSecond)
    {
        var frames = Of("waist", (Walking, 6), (Fall, 24));
        var impact = ImpactIn(frames);

        var timeline = new Playing().Play(Until(frames, impact.PlusMs(100))).Play(frames[backAtSecond..]).Finish();

        Assert.InRange(Assert.Single(timeline.Falls).At.MsSince(impact), -100, 100);
    }

    private static MeasuredTime ImpactIn(List<Frame> frames) => Assert.Single(Timeline.Of(frames).Falls).At;
}
