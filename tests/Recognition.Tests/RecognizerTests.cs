using BsnCloud.Domain;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Recognition.Networks;
using BsnCloud.Simulation.People;
using static BsnCloud.Domain.Postures.Posture;
using static BsnCloud.Recognition.Tests.Acting;

namespace BsnCloud.Recognition.Tests;

public class RecognizerTests
{
    private static readonly (string, int)[] Morning = [(Walking, 20), (Standing, 10), (Sitting, 20), (Standing, 10), (Fall, 15),
        (Standing, 8), (Walking, 10)];

    public static TheoryData<string, string> DecodersAndMountings =>
        [.. DecoderName.All.Select(decoder => (decoder, "body")), (DecoderName.Default, "auto")];

    [Theory]
    [MemberData(nameof(DecodersAndMountings))]
    public void A_checkpoint_after_every_frame_changes_nothing(string decoder, string mounting)
    {
        var frames = Of(new SimulatedPerson("a", 3, ["chest", "waist", "wrist", "thigh", "ankle"], links: true), Morning);
        frames.RemoveRange(33, 7);
        var (settings, resumed, pending) = (new RecognizerSettings { Decoder = decoder, Layout = new(mounting, []) }, new Timeline(),
            new List<Frame>());
        var recognizer = new Recognizer(settings);
        foreach (var frame in frames)
        {
            recognizer.Advance(pending, frame.StartMs, resumed);
            pending.Add(frame);
            var saved = StoredFormat.Write(recognizer, (writer, state) => state.Save(writer));
            (recognizer = new Recognizer(settings)).Restore(new BinaryReader(new MemoryStream(saved)));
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
        var (frames, random) = (Of("waist,thigh", Morning), new Random(seed));
        var recut = frames.SelectMany(frame => frame.Nodes.Select(node => frame with { Nodes = [node] }))
            .SelectMany(frame => random.Next(1, 50) is var cut ? new[] { frame.Slice(0, cut), frame.Slice(cut, 50), frame } : []);

        AssertSame(Timeline.Of(frames), Timeline.Of(recut.OrderBy(frame => frame.StartMs)));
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
        Assert.InRange(fall.AtMs - StartMs, 60_400, 61_100);
        Assert.InRange(fall.DecidedAtMs - fall.AtMs, 0, 3_000);
        Assert.Equal(("forward", Standing), (fall.Direction, fall.PostureBefore));
        Assert.InRange(timeline.GotUp[fall.AtMs] - StartMs, 75_000, 86_000);
        Assert.InRange(timeline.Steps.Values.Sum(), 40, 66);
    }

    [Fact]
    public void A_posture_is_decided_within_three_seconds_of_its_start()
    {
        var (recognizer, timeline, pending) = (new Recognizer(new RecognizerSettings()), new Timeline(), new List<Frame>());
        foreach (var frame in Of("waist", Morning))
        {
            pending.Add(frame);
            recognizer.Advance(pending, frame.EndMs, timeline);
            Assert.True(frame.EndMs - (timeline.Postures.Count == 0 ? StartMs : timeline.Postures[^1].EndMs) < 3_000);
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

        Assert.Equal(Timeline.Of(frames).Postures.Select(span => (span.Label, span.EndMs)),
            decoded.Postures.Select(span => (span.Label, span.EndMs)));
    }

    [Fact]
    public void Auto_mounting_finds_falls_before_it_knows_up_and_notices_a_node_put_back_upside_down()
    {
        var frames = Of("chest,thigh", (Standing, 10), (Fall, 10), (Walking, 30), (Sitting, 15), (Walking, 30), (Standing, 15),
            (Supine, 15))
            .Select((frame, second) =>
                frame.Mapped(axes => second < 65 ? new(axes.Z, axes.X, axes.Y) : new(axes.Z.Negated(), axes.X, axes.Y.Negated())));

        var timeline = Timeline.Of(frames, new RecognizerSettings { Layout = new("auto", []) });

        Assert.Null(timeline.Falls[0].Direction);
        Assert.InRange(timeline.Falls[0].AtMs - StartMs, 10_000, 11_000);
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
        var (frames, recognizer, pending) = (Of("chest,wrist,thigh", (Walking, 200)), new Recognizer(new RecognizerSettings()),
            new List<Frame>());
        var sink = new Timeline { Steps = { [0] = 0, [1] = 0, [2] = 0, [3] = 0 } };
        (sink.Postures.Capacity, sink.Bouts.Capacity) = (100, 100);
        var before = 0L;
        for (var second = 0; second < frames.Count; second++)
        {
            before = second == 120 ? GC.GetAllocatedBytesForCurrentThread() : before;
            pending.Add(frames[second]);
            recognizer.Advance(pending, frames[second].EndMs, sink);
        }

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1000);
    }

    [Theory]
    [InlineData(1, 32)]
    [InlineData(5, 32)]
    [InlineData(13, 96)]
    public void The_matrix_kernel_equals_the_plain_sum(int rows, int width)
    {
        const int depth = 17, stride = 4;
        var random = new Random(rows);
        float[] Values(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextSingle() - 0.5f)];
        var (a, b, c) = (Values((rows * stride) + depth), Values(depth * width), Values(rows * width));
        var expected = c.Select((start, cell) => start + Enumerable.Range(0, depth)
            .Sum(k => a[(cell / width * stride) + k] * b[(k * width) + (cell % width)])).ToList();

        MatrixKernel.MultiplyAdd(a, stride, 1, b, c, width);

        Assert.Equal(expected, c, (x, y) => Math.Abs(x - y) < 1e-5);
    }

    [Fact]
    public void A_model_of_another_version_is_refused_by_name()
    {
        var file = NetworkFile.Write([new Layer(2, 32)]);
        Assert.Equal(2, Assert.Single(NetworkFile.Read(file, "m.bsnm")).Inputs);

        file[4] = 9;

        Assert.Contains(
            "m.bsnm: This model has format version 9", Assert.Throws<InputException>(() => NetworkFile.Read(file, "m.bsnm")).Message);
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
