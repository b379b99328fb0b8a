using BsnCloud.Domain.Postures;
using static BsnCloud.Inference.Tests.Clocks.Bedside;

namespace BsnCloud.Inference.Tests.Clocks;

/// <summary>A simulated person walks, and falls in the 41st second.</summary>
public class SubjectClockTests
{
    private const int FallSecond = 40;
    private const int End = 75;

    private readonly Bedside bedside = new();

    public static TheoryData<double, int> Steps => new MatrixTheoryData<double, int>(
        [-0.6, -1, -2, -3, -3.3, -7, -20.3, -3600, 4, 30.5, 240], [FallSecond - 2, FallSecond, FallSecond + 1, FallSecond + 2]);

    [Fact]
    public async Task A_right_clock_is_left_alone_through_jitter_losses_and_repeats()
    {
        var random = new Random(3);
        var frames = Falling().Where((_, second) => second is not (12 or 20 or 21 or 22)).ToList();
        var jittered = frames.Select(sent => sent with { Due = sent.Due + (random.NextDouble() * (sent.Due > 8 ? 1.4 : 0.2)) });
        var recut = frames[25..30].Select(sent => new Sent(sent.Frame.Slice(7, 50), sent.Due + 3));

        await bedside.PlayAsync([.. jittered, .. recut], End);

        AssertOneFallOnTime();
        Assert.Equal((TimeSpan.Zero, TimeSpan.Zero), (bedside.Decoder.Clock.Offset, bedside.Decoder.Clock.Shift));
        Assert.Empty(bedside.Faults);
    }

    [Theory]
    [MemberData(nameof(Steps))]
    public async Task Field_cases_27_and_28_a_clock_that_steps_over_a_fall_gives_one_alert(double seconds, int from)
    {
        await bedside.PlayAsync(Falling().Select((sent, second) => second < from ? sent : Redated(sent, seconds)), End);

        AssertOneFallOnTime();
        AssertFresh();
        Assert.Equal(Math.Abs(seconds) > 60, bedside.Faults.Any());
    }

    [Theory]
    [InlineData(3, FallSecond - 1)]
    [InlineData(5, FallSecond - 2)]
    [InlineData(5, FallSecond + 1)]
    [InlineData(30, FallSecond - 26)]
    public async Task Field_case_29_frames_that_are_dated_by_their_arrival_after_a_stall_give_one_alert(int stall, int from)
    {
        Sent Stalled(Sent sent, int second)
        {
            var isStalled = second >= from && second < from + stall;
            var waited = from + stall - sent.Due;
            return isStalled ? Redated(sent, waited * 0.997) with { Due = from + stall } : sent;
        }

        await bedside.PlayAsync(Falling().Select(Stalled), End);

        AssertOneFallOnTime(within: 9);
        AssertFresh();
    }

    [Theory]
    [InlineData(-3600, "about 60 minutes behind")]
    [InlineData(-150, "about 3 minutes behind")]
    [InlineData(240, "about 4 minutes ahead")]
    public async Task Field_case_30_a_wrong_clock_is_watched_as_live_and_told(double seconds, string words)
    {
        await bedside.PlayAsync(Falling().Select(sent => Redated(sent, seconds - 0.001)), End);

        AssertOneFallOnTime();
        AssertFresh();
        Assert.Equal(-seconds, bedside.Falls[0].Fall.ClockErrorMs / 1000.0, tolerance: 1);
        var notice = Assert.Single(bedside.Faults);
        Assert.False(notice.HidesFalls);
        Assert.Contains(words, notice.Cause);
    }

    [Fact]
    public async Task Field_case_30_a_clock_that_is_put_right_ends_its_notice()
    {
        var frames = Falling().Select((sent, second) => second < FallSecond + 1 ? Redated(sent, -3600) : sent).ToList();
        await bedside.PlayAsync(frames, 30);
        Assert.Single(bedside.Faults);

        await bedside.PlayAsync(frames, End);
        AssertOneFallOnTime();
        Assert.Empty(bedside.Faults);
    }

    [Theory]
    [InlineData(1.5)]
    [InlineData(5)]
    [InlineData(100)]
    public async Task Field_case_30_a_backlog_stays_in_the_past(double speed)
    {
        await bedside.PlayAsync(Falling().Select(sent => Redated(sent, -3600) with { Due = sent.Due / speed }), End);

        Assert.InRange(SecondOf(Assert.Single(bedside.Falls).Fall.At) + 3600, FallSecond, FallSecond + 1.5);
        Assert.Equal(End - 3600, SecondOf(bedside.Status!.MeasuredAt));
        Assert.Empty(bedside.Faults);
    }

    [Fact]
    public async Task A_delay_that_was_taken_for_a_clock_is_given_up_when_the_frames_catch_up()
    {
        await bedside.PlayAsync(Falling().Select(sent => sent with { Due = Math.Max(sent.Due, Math.Min(sent.Due + 20, 35)) }), End);

        AssertOneFallOnTime();
        AssertFresh();
        Assert.Equal(TimeSpan.Zero, bedside.Decoder.Clock.Offset + bedside.Decoder.Clock.Shift);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(10)]
    public async Task Field_case_31_silence_after_a_clock_that_was_ahead_counts_from_the_last_arrival(int seconds)
    {
        await bedside.PlayAsync(Falling()[..seconds].Select(sent => Redated(sent, 240)), 30);
        Assert.Equal(seconds, SecondOf(bedside.Status!.MeasuredAt), tolerance: 1);
    }

    [Theory]
    [InlineData(-8)]
    [InlineData(8)]
    [InlineData(-4)]
    [InlineData(-600)]
    public async Task Field_case_32_nodes_that_are_dated_apart_are_both_live(double seconds)
    {
        var frames = OnTime(new Scene("a", 1, "chest", "thigh").Do(Posture.Supine, End));
        var chest = frames.Select(sent => Redated(sent with { Frame = sent.Frame with { Nodes = [sent.Frame.Nodes[0]] } }, seconds));
        var thigh = frames.Select(sent => sent with { Frame = sent.Frame with { Nodes = [sent.Frame.Nodes[1]] } });

        await bedside.PlayAsync([.. chest, .. thigh], End);

        Assert.Equal(Posture.Supine, bedside.Status!.Posture);
        Assert.All(bedside.Status.Nodes, node => Assert.Equal(End, SecondOf(node.MeasuredAt), tolerance: 2));
    }

    [Theory]
    [InlineData(6, 0, End)]
    [InlineData(-6, 0, End)]
    [InlineData(-6.4, 0.4, End)]
    [InlineData(6.3, 6, End)]
    [InlineData(-900, 0.2, End)]
    [InlineData(-6.4, 0.4, FallSecond)]
    [InlineData(6.3, 0.4, FallSecond)]
    public async Task Field_case_33_one_sensor_through_two_gateways_gives_one_alert(double apart, double later, int firstEnds)
    {
        var second = Falling().Select(sent => Redated(sent, apart) with { Due = sent.Due + later });
        await bedside.PlayAsync([.. Falling()[..firstEnds], .. second], End);

        AssertOneFallOnTime();
        Assert.Empty(bedside.Faults);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-0.1)]
    [InlineData(0.5)]
    public async Task Field_case_34_two_wearers_as_one_node_are_told_until_one_stops(double apart)
    {
        var other = OnTime(new Scene("a", 2, "waist").Do(Posture.Sitting, 35)).Select(sent => Redated(sent, apart));
        List<Sent> frames = [.. other, .. Falling()];

        await bedside.PlayAsync(frames, 30);
        Assert.True(Assert.Single(bedside.Faults).HidesFalls);
        bedside.Restart();
        await bedside.PlayAsync(frames, 33);
        Assert.Contains("Two different signals", Assert.Single(bedside.Faults).Cause);

        await bedside.PlayAsync(frames, End);
        Assert.Empty(bedside.Faults);
    }

    [Fact]
    public async Task A_restart_while_frames_are_held_loses_nothing()
    {
        var frames = Falling().Select((sent, second) => second < FallSecond ? sent : Redated(sent, -3)).ToList();
        await bedside.PlayAsync(frames, FallSecond + 2);
        Assert.True(bedside.Decoder.Clock.IsHolding);

        bedside.Restart();
        await bedside.PlayAsync(frames, End);
        AssertOneFallOnTime();
    }

    private static List<Sent> Falling() => OnTime(new Scene("a", 1, "waist").Do(Posture.Walking, FallSecond).Fall(End - FallSecond));

    private void AssertOneFallOnTime(double within = 7)
    {
        var (fall, raisedAt) = Assert.Single(bedside.Falls);
        Assert.Null(fall.Doubt);
        Assert.Equal(FallSecond + 0.7, SecondOf(fall.At), tolerance: 1.5);
        Assert.InRange(raisedAt, FallSecond, FallSecond + within);
    }

    private void AssertFresh() => Assert.Equal(End, SecondOf(bedside.Status!.MeasuredAt), tolerance: 1.5);
}
