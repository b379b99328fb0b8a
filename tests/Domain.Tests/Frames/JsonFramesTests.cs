using System.Globalization;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using CsCheck;
using static BsnCloud.Domain.Tests.Frames.AnyFrame;

namespace BsnCloud.Domain.Tests.Frames;

public sealed class JsonFramesTests
{
    private const string Head = """ "subject":"a","start":1000,"rateHz":50 """;
    private const string Axes = """ "x":[0],"y":[0],"z":[1] """;
    private const string Nodes = $$""" "nodes":[{"node":"chest",{{Axes}}}] """;

    [Fact]
    public void The_documented_example_is_read()
    {
        var frame = One("""
            "subject":"bed-12","start":1797843600000,"rateHz":50,
            "nodes":[{"node":"chest","x":[0.02,0.03],"y":[0.0,null],"z":[0.99, 1.01],"battery":0.8}],
            "links":[{"from":"chest","to":"ankle","rssi":[-61]}]
            """);

        NodeSignal chest = new("chest") { Acceleration = new([20, 30], [0, Sample.Missing], [990, 1010]), Battery = 0.8 };
        var start = new MeasuredTime(1797843600000);
        Assert.Equal(Describe(new("bed-12", start, 50, [chest], [new("chest", "ankle", [-6100])])), Describe(frame));
    }

    [Fact]
    public void Any_frames_survive_a_round_trip() => Valid.Array[0, 3].Sample(
        frames => Assert.Equal(frames.Select(Describe), FramePayload.Read(JsonFrames.Write(frames)).Select(entry => Describe(entry.Frame))),
        seed: Seed,
        threads: 1);

    [Fact]
    public void The_short_cut_for_numbers_agrees_with_the_json_reader() =>
        Gen.Select(Gen.Double[-40, 40], Gen.Int[0, 13]).Array[1, 20].Sample(
        values =>
        {
            var list = string.Join(',', values.Select(value => value.Item1.ToString($"F{value.Item2}", CultureInfo.InvariantCulture)));
            var axes = One($$"""{{Head}},"nodes":[{"node":"n","x":[{{list}}],"y":[{{list}}{{'\n'}}],"z":[{{list}}]}]""").Nodes[0]
                .Acceleration!;
            Assert.Equal(axes.Y, axes.X);
        },
        seed: Seed,
        threads: 1);

    [Theory]
    [InlineData(""" "unit":"mg","nodes":[{"node":"n","x":[0],"y":[0],"z":[1000]}] """)]
    [InlineData(""" "nodes":[{"node":"n","x":[0],"y":[0],"z":[9.80665]}],"unit":"m/s2" """)]
    [InlineData(""" "nodes":[{"node":"n","x":[0],"y":[0],"z":[1000],"unit":"mg"}] """)]
    [InlineData(""" "nodes":[{"node":"n","z":[1],"unit":"g","x":[0],"y":[0]}],"unit":"mg" """)]
    [InlineData(""" "Nodes":[{"Node":"n","X":[0],"Y":[0],"\u007a":[10e-1],"extra":{"a":[1]}}],"links":null,"unit":null """)]
    public void One_g_can_be_written_in_many_ways(string fields) => Assert.Equal([1000], One($"{Head},{fields}").Nodes[0].Acceleration!.Z);

    [Theory]
    [InlineData("1797843600250.2")]
    [InlineData("1.79784360025e12")]
    [InlineData("\"2026-12-21T09:00:00.25Z\"")]
    [InlineData("\"2026-12-21T09:00:00.249999999Z\"")]
    [InlineData("\"2026-12-21 10:00:00.250+01:00\"")]
    [InlineData("\"2026-12-21T03:30:00.250-0530\"")]
    [InlineData("\"2026-12-21T11:00:00.250+02\"")]
    public void A_start_can_be_written_in_many_ways(string start) =>
        Assert.Equal(1797843600250, One($""" "subject":"a","start":{start},"rateHz":50,{Nodes}""").Start.UnixMs);

    [Fact]
    public void Extreme_values_are_clamped()
    {
        var node = One($$"""{{Head}},"nodes":[{"node":"n","x":[1e999],"y":[-99999999999999999999999],"z":[40],"battery":1.2}]""").Nodes[0];

        Assert.Equal([32767, -32767, 32767], [node.Acceleration!.X[0], node.Acceleration.Y[0], node.Acceleration.Z[0]]);
        Assert.Equal(1, node.Battery);
    }

    [Theory]
    [InlineData(""" "links":[{"from":"a","to":"b","rssi":[3,4]}] """)]
    [InlineData(""" "nodes":[{"node":"n","tilt":[3,null]}] """)]
    [InlineData(""" "nodes":[{"node":"n","states":[7,7]}] """)]
    public void Links_codes_and_states_may_be_slow(string fields) =>
        Assert.Equal(4000, One($""" "subject":"a","start":0,"rateHz":0.5,{fields}""").End.UnixMs);

    [Theory]
    [InlineData($""" "start":1,"rateHz":50,{Nodes}""", "'subject' is missing")]
    [InlineData($""" "subject":12,"start":1,"rateHz":50,{Nodes}""", "'subject' must be text")]
    [InlineData($""" "subject":"a\nb","start":1,"rateHz":50,{Nodes}""", "control character")]
    [InlineData($""" "subject":"\ud800","start":1,"rateHz":50,{Nodes}""", "valid UTF-8")]
    [InlineData($""" "subject":"a","start":"2026-12-21T09:00:00","rateHz":50,{Nodes}""", "with an offset")]
    [InlineData($""" "subject":"a","start":1e30,"rateHz":50,{Nodes}""", "'start' is not a time")]
    [InlineData($""" "subject":"a","start":"9999-12-31T23:59:59.9999Z","rateHz":50,{Nodes}""", "'start' is not a time")]
    [InlineData($""" "subject":"a","start":1,"rateHz":9,{Nodes}""", "from 10 to 400")]
    [InlineData($""" "subject":"a","start":1,"rateHz":1e999,{Nodes}""", "from 10 to 400")]
    [InlineData($""" "subject":"a","start":1,{Nodes}""", "'rateHz' is missing")]
    [InlineData(Head, "no samples")]
    [InlineData($"""{Head},{Nodes},"start":2""", "'start' occurs twice")]
    [InlineData($"""{Head},{Nodes},"unit":"ft/s2" """, "g, mg or m/s2")]
    [InlineData($"""{Head},{Nodes},"units":"mg" """, "called 'unit'")]
    [InlineData($$"""{{Head}},"nodes":[{"node":"n","x":[0,0],"y":[0],"z":[1]}]""", "differ in length")]
    [InlineData($$"""{{Head}},"nodes":[{"node":"n","x":[0],"y":[0]}]""", "all of 'x', 'y' and 'z'")]
    [InlineData($$"""{{Head}},"nodes":[{"node":"n","x":[0,"]"],"y":[0],"z":[1]}]""", "item 1 is neither")]
    [InlineData($$"""{{Head}},"nodes":[{"node":"n","x":[[0]],"y":[0],"z":[1]}]""", "item 0 is neither")]
    [InlineData($$"""{{Head}},"nodes":[{"node":"n",{{Axes}}},{"node":"n",{{Axes}}}]""", "Node 'n' occurs twice")]
    [InlineData($$"""{{Head}},"nodes":[{"node":"n","tilt":[16]}]""", "tilt code above 15")]
    [InlineData($$"""{{Head}},"nodes":[{{{Axes}}}]""", "'node' is missing")]
    [InlineData($$"""{{Head}},"nodes":{"chest":1}""", "'nodes' must be a list")]
    public void A_bad_frame_gets_its_reason_and_does_not_sink_the_batch(string fields, string reason)
    {
        var entries = Read($$"""{"frames":[{{{Head}},{{Nodes}}},{{{fields}}},{{{Head}},{{Nodes}}}]}""");

        Assert.Equal([true, false, true], entries.Select(entry => entry.Frame is not null));
        Assert.Contains(reason, entries[1].Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("01")]
    [InlineData("1.")]
    [InlineData(".5")]
    [InlineData("1,")]
    [InlineData("1 2")]
    [InlineData("-")]
    [InlineData("None")]
    public void A_list_that_is_not_json_is_refused_with_its_line(string list)
    {
        var failure = Assert.Throws<InputException>(() =>
            Read($$"""{"frames":[{{{Head}},{{Nodes}}},{{'\n'}}{"nodes":[{"x":[{{list}}]}]}]}"""));

        Assert.Contains("not valid JSON at line 2", failure.Message, StringComparison.Ordinal);
    }

    private static Frame One(string fields)
    {
        var entry = Assert.Single(Read($$"""{"frames":[{{{fields}}}]}"""));
        Assert.Null(entry.Error);
        return entry.Frame!;
    }
}
