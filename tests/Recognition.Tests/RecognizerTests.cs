using BsnCloud.Domain;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Simulation.People;
using static BsnCloud.Domain.Postures.Posture;
using static BsnCloud.Recognition.Tests.Acting;

namespace BsnCloud.Recognition.Tests;

public sealed class RecognizerTests
{
    private static readonly (string, int)[] Morning =
        [(Walking, 20), (Standing, 10), (Sitting, 20), (Standing, 10), (Fall, 15), (Standing, 8), (Walking, 10)];

    public static TheoryData<string, string> DecodersAndMountings =>
        [.. DecoderName.All.Select(decoder => (decoder, "body")), (DecoderName.Default, "auto")];

    [Theory]
    [MemberData(nameof(DecodersAndMountings))]
    public void A_checkpoint_after_every_frame_changes_nothing(string decoder, string mounting)
    {
        var frames = Of(new SimulatedPerson("a", 3, ["chest", "waist", "wrist", "thigh", "ankle"], links: true), Morning);
        frames.RemoveRange(33, 7);
        var settings = new RecognizerSettings { Decoder = decoder, Layout = new(mounting, []) };
        var resumed = new Timeline();
        var pending = new List<Frame>();
        var recognizer = new Recognizer(settings);
        foreach (var frame in frames)
        {
            recognizer.Advance(pending, frame.Start, resumed);
            pending.Add(frame);
            var saved = StoredFormat.Write(recognizer, (writer, state) => state.Save(writer));
            recognizer = new Recognizer(settings);
            recognizer.Restore(new BinaryReader(new MemoryStream(saved)));
        }

        recognizer.Finish(pending, resumed);

        var whole = Timeline.Of(frames, settings);
        Assert.Single(whole.Falls);
        Assert.Null(whole.Postures.At(36));
        AssertSame(whole, resumed);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Frames_cut_anywhere_split_by_node_and_repeated_give_the_same_result(int seed)
    {
        var frames = Of("waist,thigh", Morning);
        var random = new Random(seed);
        var byNode = frames.SelectMany(frame => frame.Nodes.Select(node => frame with { Nodes = [node] }));
        var recut = new List<Frame>();
        foreach (var frame in byNode)
        {
            var cut = random.Next(1, 50);
            recut.AddRange([frame.Slice(0, cut), frame.Slice(cut, 50), frame]);
        }

        AssertSame(Timeline.Of(frames), Timeline.Of(recut.OrderBy(frame => frame.Start)));
    }

    [Theory]
    [InlineData(10)]
    [InlineData(13)]
    [InlineData(25)]
    [InlineData(104)]
    [InlineData(400)]
    public void Any_rate_gives_the_postures_and_the_fall(int rateHz)
    {
        var timeline = Timeline.Of(Of(new SimulatedPerson("a", 3, ["waist", "thigh"], rateHz), Morning));

        Assert.True(IsAmbulating(timeline.Postures.At(10)));
        Assert.Equal([Standing, Sitting, Prone], new[] { 27, 42, 70 }.Select(second => timeline.Postures.At(second)));
        var fall = Assert.Single(timeline.Falls);
        Assert.InRange(fall.At.MsSince(Start), 60_400, 61_100);
        Assert.InRange(fall.DecidedAt.MsSince(fall.At), 0, 3_000);
        Assert.Equal(("forward", Standing), (fall.Direction, fall.PostureBefore));
        Assert.InRange(timeline.GotUp[fall.At].MsSince(Start), 75_000, 86_000);
        Assert.InRange(timeline.Steps.Values.Sum(), 40, 66);
    }

    [Fact]
    public void A_posture_is_decided_within_three_seconds_of_its_start()
    {
        var recognizer = new Recognizer(new RecognizerSettings());
        var timeline = new Timeline();
        var pending = new List<Frame>();
        foreach (var frame in Of("waist", Morning))
        {
            pending.Add(frame);
            recognizer.Advance(pending, frame.End, timeline);
            var decidedUntil = timeline.Postures.Count == 0 ? Start : timeline.Postures[^1].End;
            Assert.True(frame.End.MsSince(decidedUntil) < 3_000);
        }
    }

    [Fact]
    public void A_node_may_drop_out_and_return_and_zeros_are_no_data()
    {
        var frames = Of("chest,thigh", (Supine, 30), (Sitting, 20), (Walking, 30)).Select((frame, second) => second switch
        {
            >= 10 and < 20 => frame with { Nodes = [frame.Nodes[0]] },
            >= 55 and < 65 => frame with { Nodes = [frame.Nodes[1]] },
            >= 70 and < 75 => frame.Mapped(axes => new(new short[axes.Length], new short[axes.Length], new short[axes.Length])),
            _ => frame,
        });

        var timeline = Timeline.Of(frames);

        Assert.Equal([Supine, Supine, Sitting, Walking, null], new[] { 15, 25, 45, 60, 72 }.Select(second => timeline.Postures.At(second)));
        Assert.Empty(timeline.Falls);
    }

    [Fact]
    public void At_the_waist_a_walk_that_stops_is_standing_until_the_person_sits_down()
    {
        var postures = Timeline.Of(Of("waist", (Walking, 20), (Standing, 20), (Sitting, 20))).Postures;

        Assert.Equal([Standing, Standing, Sitting], new[] { 26, 38, 55 }.Select(second => postures.At(second)));
    }

    [Fact]
    public void A_wrist_alone_tells_walking_and_does_not_guess_at_rest()
    {
        var postures = Timeline.Of(Of("left_wrist", (Sitting, 20), (Walking, 20))).Postures;

        Assert.Equal([Unknown, Walking], new[] { 10, 32 }.Select(second => postures.At(second)));
    }

    [Fact]
    public void An_explicit_map_undoes_a_turned_node_whatever_its_id()
    {
        var frames = Of("waist", Morning);
        var turned = frames.Select(frame => frame.Mapped(axes => new(axes.Y.Negated(), axes.Z.Negated(), axes.X)))
            .Select(frame => frame with { Nodes = [frame.Nodes[0] with { Node = "A4:C1" }] });

        var decoded = Timeline.Of(turned, new RecognizerSettings { Layout = new("body", [new NodeSetup("A4:C1", "waist", "z,-x,-y")]) });

        Assert.Equal(Timeline.Of(frames).Postures.Select(span => (span.Label, span.End)),
            decoded.Postures.Select(span => (span.Label, span.End)));
    }

    [Fact]
    public void Auto_mounting_finds_falls_before_it_knows_up_and_notices_a_node_put_back_upside_down()
    {
        static Triaxial Turned(Triaxial axes) => new(axes.Z, axes.X, axes.Y);
        static Triaxial UpsideDown(Triaxial axes) => new(axes.Z.Negated(), axes.X, axes.Y.Negated());
        var acted = Of(
            "chest,thigh", (Standing, 10), (Fall, 10), (Walking, 30), (Sitting, 15), (Walking, 30), (Standing, 15), (Supine, 15));
        var frames = acted.Select((frame, second) => second < 65 ? frame.Mapped(Turned) : frame.Mapped(UpsideDown));

        var timeline = Timeline.Of(frames, new RecognizerSettings { Layout = new("auto", []) });

        Assert.Null(timeline.Falls[0].Direction);
        Assert.InRange(timeline.Falls[0].At.MsSince(Start), 10_000, 11_000);
        Assert.Equal([Unknown, Sitting, Standing, Lying], new[] { 5, 58, 105, 120 }.Select(second => timeline.Postures.At(second)));
    }

    [Fact]
    public void Field_case_13_hours_of_sleep_are_lying_and_a_table_is_not_worn_until_picked_up()
    {
        var sleep = Timeline.Of(Of("waist", (LyingLeft, 2 * 3600))).Postures;
        var table = Timeline.Of(Of("waist,thigh", (NotWorn, 600), (Walking, 20))).Postures;

        Assert.Equal(LyingLeft, Assert.Single(sleep).Label);
        Assert.Equal([NotWorn, NotWorn, Walking], new[] { 340, 590, 612 }.Select(second => table.At(second)));
    }

    [Fact]
    public void Decoding_allocates_nothing_once_it_runs()
    {
        var frames = Of("chest,wrist,thigh", (Walking, 200));
        var recognizer = new Recognizer(new RecognizerSettings());
        var pending = new List<Frame>();
        var sink = new Timeline();
        sink.Steps.EnsureCapacity(8);
        sink.Postures.Capacity = 100;
        sink.Bouts.Capacity = 100;
        var before = 0L;
        for (var second = 0; second < frames.Count; second++)
        {
            if (second == 120)
            {
                before = GC.GetAllocatedBytesForCurrentThread();
            }

            pending.Add(frames[second]);
            recognizer.Advance(pending, frames[second].End, sink);
        }

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1000);
    }

    private static void AssertSame(Timeline expected, Timeline actual)
    {
        Assert.Equal(expected.Postures, actual.Postures);
        Assert.Equal(expected.Bouts, actual.Bouts);
        Assert.Equal(expected.Falls, actual.Falls);
        Assert.Equal(expected.GotUp, actual.GotUp);
        Assert.Equal(expected.Steps, actual.Steps);
    }
}
