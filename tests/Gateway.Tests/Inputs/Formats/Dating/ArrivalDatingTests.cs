using BsnCloud.Domain.Frames;
using BsnCloud.Gateway.Tests.Fixtures;
using static System.FormattableString;

namespace BsnCloud.Gateway.Tests.Inputs.Formats.Dating;

public class ArrivalDatingTests
{
    private readonly Random random = new(1);

    [Theory]
    [InlineData(1.08, false, 50, 1, 3600)]
    [InlineData(1.15, true, 10, 1, 10_800)]
    [InlineData(0.85, false, 10, 1, 10_800)]
    [InlineData(1.15, false, 50, 1, 300)]
    [InlineData(0.85, true, 50, 1, 300)]
    [InlineData(1.15, true, 400, 8, 120)]
    [InlineData(0.85, false, 50, 25, 300)]
    [InlineData(1.15, true, 50, 50, 300)]
    [InlineData(1.001, true, 30, 1, 1200)]
    public void Field_case_35_a_device_that_runs_fast_or_slow_stays_on_time(double speed, bool stamps, int rateHz, int packet, int seconds)
    {
        var device = new PipedDevice(PipedDevice.Stdin with { RateHz = stamps ? null : rateHz });
        for (var first = 0; first < seconds * rateHz; first += packet)
        {
            var rows = Enumerable.Range(first, packet).Select(i => stamps ? Invariant($"{(double)i / rateHz},0,0,1\n") : "0,0,1\n");
            device.Send(((first + packet) * 1000.0 / rateHz / speed) + random.Next(60), string.Concat(rows));
        }

        Assert.All(device.SeamsMs, seam => Assert.InRange(seam, -1, 1));
        Assert.All(device.AgesMs.Skip(3), age => Assert.InRange(age, -1500, 2000));
        Assert.All(device.AgesMs.Skip(40), age => Assert.InRange(age, -300, 350 + (packet * 1000 / rateHz)));
        Assert.All(device.Frames, frame => Assert.Null(FrameRules.Check(frame)));
        Assert.Equal(Math.Abs(speed - 1) > 0.05, device.Harvest.Notes.Exists(note => note.Contains("runs", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(1.15, 50)]
    [InlineData(0.85, 50)]
    [InlineData(1.15, 5)]
    public void Field_case_35_frames_without_a_start_stay_on_time(double speed, int samples)
    {
        var device = new PipedDevice(PipedDevice.Stdin);
        var ones = string.Join(',', Enumerable.Repeat(1, samples));
        var line = $$"""{"rateHz":50,"nodes":[{"node":"waist","x":[{{ones}}],"y":[{{ones}}],"z":[{{ones}}]}]}""" + "\n";
        for (var i = 0; i < 600; i++)
        {
            device.Send((i * samples * 20 / speed) + random.Next(60), line);
        }

        Assert.All(device.SeamsMs, seam => Assert.Equal(0, seam));
        Assert.All(device.AgesMs, age => Assert.InRange(age, -1500, 1500));
        Assert.InRange(device.AgesMs[^1], -200, 200);
    }

    [Theory]
    [InlineData(-3600)]
    [InlineData(-3)]
    [InlineData(-0.5)]
    [InlineData(0.5)]
    [InlineData(30)]
    [InlineData(86_400)]
    public void Field_case_35_a_clock_that_steps_moves_no_frame_and_loses_no_sample(double stepSeconds)
    {
        var device = new PipedDevice(PipedDevice.Stdin);
        for (var i = 0; i < 3000; i++)
        {
            device.Send(i * 20 / 1.08, Invariant($"{10_000 + (i * 0.02) + (i / 1020 * stepSeconds)},0,0,1\n"));
        }

        device.Flush();
        AssertWholeAndOnTime(device, 3000);
    }

    [Fact]
    public void Field_case_35_a_clock_that_stops_loses_no_sample()
    {
        var device = new PipedDevice(PipedDevice.Stdin);
        for (var i = 0; i < 3000; i++)
        {
            device.Send(i * 20, Invariant($"{Math.Min(i, 1000) * 20},0,0,1\n"));
        }

        device.Flush();
        AssertWholeAndOnTime(device, 3000);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Field_case_35_rows_that_a_stall_has_kept_are_dated_when_they_were_measured(bool stamps)
    {
        var device = new PipedDevice(PipedDevice.Stdin with { RateHz = 50 });
        for (var i = 0; i < 3000; i++)
        {
            device.Send(i is > 1010 and < 2000 ? 40_000 : i * 20, stamps ? $"{i * 20},0,0,1\n" : "0,0,1\n");
        }

        device.Flush();
        AssertWholeAndOnTime(device, 3000);
        Assert.All(device.Frames, frame => Assert.Equal(50, frame.RateHz));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(600_000)]
    [InlineData(690_000)]
    public void Field_case_35_a_pause_is_as_long_as_the_silence_whatever_the_clock_has_counted(int countedMs)
    {
        var device = new PipedDevice(PipedDevice.Stdin);
        for (var i = 0; i < 2000; i++)
        {
            device.Send((i * 20) + (i / 1000 * 600_000), $"{(i * 20) + (i / 1000 * countedMs)},0,0,1\n");
        }

        Assert.InRange(Assert.Single(device.SeamsMs, seam => seam != 0), 599_900, 600_100);
        Assert.InRange(device.AgesMs[^1], -100, 100);
    }

    [Fact]
    public void A_true_clock_keeps_its_rate_through_jitter()
    {
        var device = new PipedDevice(PipedDevice.Stdin with { RateHz = 50 });
        for (var i = 0; i < 15_000; i++)
        {
            device.Send((i * 20) + random.Next(150) + (i % 700 == 699 ? 1500 : 0), "0,0,1\n");
        }

        Assert.All(device.Frames, frame => Assert.Equal(50, frame.RateHz));
    }

    [Fact]
    public void A_piped_file_keeps_its_rate_and_its_gaps()
    {
        var device = new PipedDevice(PipedDevice.Stdin);
        var file = string.Concat(Enumerable.Range(0, 20_000).Select(i => $"{(i * 20) + (i / 15_000 * 30_000)},0,0,1\n"));
        foreach (var read in file.Chunk(16 << 10))
        {
            var heldUntilMs = device.Frames is [.., var last] ? last.End.UnixMs - PipedDevice.Noon - 3000 : 0;
            device.Send(heldUntilMs, new string(read));
        }

        Assert.All(device.Frames, frame => Assert.Equal(50, frame.RateHz));
        Assert.Equal(30_000, Assert.Single(device.SeamsMs, seam => seam != 0));
    }

    private static void AssertWholeAndOnTime(PipedDevice device, int samples)
    {
        Assert.Equal(samples, device.Frames.Sum(frame => frame.Nodes[0].Acceleration!.Z.Count(z => z == 1000)));
        Assert.All(device.SeamsMs, seam => Assert.Equal(0, seam));
        Assert.InRange(device.AgesMs.Min(), -1000, 100);
        Assert.InRange(device.AgesMs[^1], -200, 200);
    }
}
