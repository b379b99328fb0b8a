using System.Text;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using BsnCloud.Gateway.Inputs;
using BsnCloud.Gateway.Inputs.Formats;
using static System.FormattableString;

namespace BsnCloud.Gateway.Tests.Inputs.Formats.Text;

public class TextFormatTests
{
    private const long Noon = 1_797_854_400_000;
    private const string Nodes = """ "rateHz":10,"nodes":[{"node":"chest","x":[0,0],"y":[0,0],"z":[1,1]}] """;

    private static readonly InputSettings Port = new() { Serial = "port", Subject = "a" };

    private readonly Harvest harvest = new();

    private List<Frame> Frames => harvest.Frames.ConvertAll(found => found.Frame);

    [Theory]
    [InlineData("time,chest_x,chest_y,chest_z\n", "{0},0,0,1\n", 0.02)]
    [InlineData("\ufeffTime (ms);Chest_X;Chest_Y;Chest_Z\r\n", "{0};0;0,0;9,80665\r\n", 20)]
    [InlineData("booting\n# v2\n", "{0}\t0\t0\t1000\r", 20_000)]
    public void Rows_become_even_frames_that_end_when_they_arrive(string header, string row, double step)
    {
        Stream(Port, [(0, header), .. Enumerable.Range(0, 250)
            .Select(i => (i * 20.0, row.Replace("{0}", Invariant($"{i * step}"), StringComparison.Ordinal)))]);
        Assert.Equal(5, Frames.Count);
        Assert.All(
            Frames, (frame, i) => Assert.Equal((Noon - 20 + (i * 1000), 50, 50), (frame.Start.UnixMs, frame.RateHz, frame.SampleCount)));
        Assert.All(Frames.SelectMany(frame => frame.Nodes.Single().Acceleration!.Z), z => Assert.Equal(1000, z));
    }

    [Theory]
    [InlineData(0.99)]
    [InlineData(1.01)]
    public void A_drifting_crystal_is_followed_without_a_leap(double drift)
    {
        Stream(Port with { RateHz = 50 }, Enumerable.Range(0, 30_000).Select(i => (i * 20 * drift, "0,0,1\n")));
        Assert.InRange(Frames[^1].End.UnixMs - Noon - (600_000 * drift), -300, 300);
        Assert.All(Frames.Zip(Frames.Skip(1)), pair => Assert.InRange(pair.Second.Start.MsSince(pair.First.End), -20, 20));
    }

    [Fact]
    public void A_pause_is_a_gap()
    {
        Stream(Port with { RateHz = 50 }, Enumerable.Range(0, 400).Select(i => ((i * 20.0) + (i < 225 ? 0 : 60_000), "0,0,1\n")));
        Assert.Equal(400, Frames.Sum(frame => frame.SampleCount));
        Assert.InRange(Frames.Zip(Frames.Skip(1)).Max(pair => pair.Second.Start.MsSince(pair.First.End)), 59_900, 60_100);
    }

    [Fact]
    public void A_restart_of_the_device_and_a_garbled_stamp_do_not_move_the_frames()
    {
        Stream(Port, Enumerable.Range(0, 600).Select(i => (i * 20.0, Invariant($"{(i == 450 ? 9_999_999 : i % 300 * 20)},0,0,1\n"))));
        Assert.Equal(600, Frames.Sum(frame => frame.SampleCount));
        Assert.InRange(Frames[^1].End.UnixMs - Noon, 11_900, 12_100);
        Assert.All(Frames.Zip(Frames.Skip(1)), pair => Assert.True(pair.Second.Start >= pair.First.End));
    }

    [Theory]
    [InlineData("time,x,y,z\r\n0,0,abc,1\r\n", "line 2, column 3: 'abc' is not a number")]
    [InlineData("time,x,y,z\n0,0,1\n", "line 2: 3 cells, where the columns are time,x,y,z")]
    [InlineData("time,x,y,z,rssi:\u000f:b\n0,0,0,1,-60\n", "line 1, column 5: 'node' holds a control character")]
    [InlineData("time,x,y,z,rssi:a:b,rssi:a:b\n0,0,0,1,-60,-60\n", "line 1, column 6: the same link as column 5")]
    [InlineData("0,0,1\n0,0,1\n", "Give the rate with --rate")]
    [InlineData("time,x,y,z\n0,0,0,256\n0.02,0,0,256\n", "Give the unit with --unit")]
    [InlineData("{\"frames\":[\n", "line 1: The payload is not valid JSON")]
    [InlineData("{\"subject\":\"b\"," + Nodes + "}\n", "the frame is for 'b', but this input is for 'a'")]
    public void What_is_skipped_is_explained(string text, string cause)
    {
        Stream(Port, [(0, text)]);
        Assert.Contains(cause, Assert.Single(harvest.Faults));
        Assert.Empty(Frames);
    }

    [Fact]
    public void A_frame_keeps_its_own_start_or_is_dated_on_arrival()
    {
        var dated = $$"""{"frames":[{"subject":"a","start":5,{{Nodes}}}]}""";
        Stream(Port, [(0, dated + "\n"), (1000, $"{{{Nodes}}}\n"), (1290, $"{{{Nodes}}}\n")]);
        Assert.Equal(
            [(5, false), (Noon + 800, true), (Noon + 1000, true)],
            harvest.Frames.Select(found => (found.Frame.Start.UnixMs, found.OnOwnClock)));
    }

    [Fact]
    public void An_endless_line_is_skipped_and_the_next_is_read()
    {
        Stream(Port, [(0, new string('x', 5 << 20)), (0, $"\n{{{Nodes}}}\n")]);
        Assert.Contains("longer than 4 MiB", Assert.Single(harvest.Faults));
        Assert.Single(Frames);
    }

    private void Stream(InputSettings input, IEnumerable<(double AtMs, string Text)> pieces)
    {
        var format = InputCatalog.FormatOf(input, () => TimeSpan.Zero, harvest);
        foreach (var (atMs, text) in pieces)
        {
            foreach (var bytes in Encoding.UTF8.GetBytes(text).Chunk(7))
            {
                format.Feed(bytes, new ReceivedTime(Noon + (long)atMs));
            }
        }

        format.Flush();
    }
}
