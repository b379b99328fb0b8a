using System.Text;
using BsnCloud.Domain.Frames;
using BsnCloud.Gateway.Agent;
using BsnCloud.Gateway.Inputs;
using BsnCloud.Gateway.Inputs.Formats;
using BsnCloud.Gateway.Tests.Fixtures;
using Microsoft.Extensions.Time.Testing;

namespace BsnCloud.Gateway.Tests.Inputs;

public class LiveInputTests : Scratch
{
    [Fact]
    public async Task Field_case_25_a_corrected_unit_is_in_the_log_and_the_status()
    {
        var rows = Enumerable.Range(0, 300).Select(i => i < 210 ? "0,0,0\n" : "0,0,9.81\n");
        var problems = await RunAsync(Encoding.ASCII.GetBytes(string.Concat(rows)), _ => { });
        Assert.Equal("standard input: the unit of sensor 'waist' is m/s², not g. Its samples are corrected.", Assert.Single(problems));
        Assert.Contains($"Warning: {problems[0]}", Logged);
    }

    [Fact]
    public async Task A_frame_that_cannot_be_passed_on_is_told_and_the_next_goes()
    {
        var delivered = new List<Frame>();
        var problems = await RunAsync([.. JsonFrames.Write([Second(0), Second(1)]), (byte)'\n'], dated =>
        {
            if (dated.Frame.Start == AfterNoon(0))
            {
                throw new InvalidOperationException("Broken.");
            }

            delivered.Add(dated.Frame);
        });
        Assert.Equal([1], Numbers(delivered));
        Assert.Contains("InvalidOperationException: Broken.", Assert.Single(problems));
    }

    private async Task<IReadOnlyList<string>> RunAsync(byte[] text, Action<DatedFrame> deliver)
    {
        var clock = new FakeTimeProvider(DateTimeOffset.FromUnixTimeMilliseconds(Noon));
        var problems = new Problems(this, clock);
        using var input = new LiveInput(PipedDevice.Stdin with { RateHz = 50 }, new SteadyClock(clock), problems, this, deliver);
        await input.RunAsync(() => new MemoryStream(text), Soon);
        return problems.Current;
    }
}
