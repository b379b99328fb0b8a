using BsnCloud.Gateway.Inputs;
using BsnCloud.Gateway.Tests.Fixtures;
using static System.FormattableString;

namespace BsnCloud.Gateway.Tests.Inputs.Formats.Text;

public class RowUnitsTests
{
    private const double Ms2 = 9.80665;

    [Theory]
    [InlineData(150, Ms2, "is m/s², not g")]
    [InlineData(97, Ms2, "is m/s², not g")]
    [InlineData(3000, 1000, "is mg, not g")]
    [InlineData(150, 1, null)]
    public void Field_case_25_the_unit_is_not_decided_on_zeros(int zeros, double oneG, string? warning)
    {
        var device = Play(PipedDevice.Stdin, zeros + 500, i => i < zeros ? 0 : oneG);
        Assert.Equal([.. Enumerable.Repeat(0, zeros), .. Enumerable.Repeat(1000, 500)], MilliGOf(device));
        Assert.Empty(device.Harvest.Faults);
        Assert.Equal(warning is null ? 0 : 1, device.Harvest.Warnings.Count);
        Assert.All(device.Harvest.Warnings, text => Assert.Contains(warning!, text));
    }

    [Theory]
    [InlineData(1, Ms2)]
    [InlineData(Ms2, 1)]
    [InlineData(1000, Ms2)]
    public void Field_case_25_a_unit_that_changes_is_corrected_from_its_first_sample(double before, double after)
    {
        var device = Play(PipedDevice.Stdin, 2000, i => i < 1013 ? before : after);
        Assert.Equal(Enumerable.Repeat(1000, 2000), MilliGOf(device));
        Assert.All(device.SeamsMs, seam => Assert.Equal(0, seam));
        Assert.Contains("corrected", Assert.Single(device.Harvest.Warnings));
    }

    [Theory]
    [InlineData("g", Ms2, 1)]
    [InlineData("1024", 1024, 0)]
    public void Field_case_25_a_given_unit_is_checked_too(string unit, double oneG, int warnings)
    {
        var device = Play(PipedDevice.Stdin with { Unit = unit }, 500, _ => oneG);
        Assert.Equal(Enumerable.Repeat(1000, 500), MilliGOf(device));
        Assert.Equal(warnings, device.Harvest.Warnings.Count);
    }

    [Fact]
    public void Field_case_25_a_unit_that_is_not_known_is_told_and_holds_up_nothing()
    {
        var device = Play(PipedDevice.Stdin, 1000, i => i < 150 ? 0 : 256);
        Assert.Contains("--unit", Assert.Single(device.Harvest.Warnings));
        Assert.All(device.AgesMs.Skip(10), age => Assert.InRange(age, 0, 100));
    }

    [Fact]
    public void A_fall_changes_no_unit_and_is_not_kept_waiting()
    {
        static double InG(int i) => i switch { >= 500 and < 525 => 0.1, >= 525 and < 530 => 10, _ => 1 };
        var device = Play(PipedDevice.Stdin, 1000, i => InG(i) * Ms2);
        Assert.Equal(Enumerable.Range(0, 1000).Select(i => (int)(InG(i) * 1000)), MilliGOf(device));
        Assert.Empty(device.Harvest.Warnings);
        Assert.All(device.AgesMs.Skip(2), age => Assert.InRange(age, 0, 700));
    }

    private static IEnumerable<int> MilliGOf(PipedDevice device) =>
        device.Frames.SelectMany(frame => frame.Nodes[0].Acceleration!.Z).Select(z => (int)z);

    private static PipedDevice Play(InputSettings input, int rows, Func<int, double> z)
    {
        var device = new PipedDevice(input);
        for (var i = 0; i < rows; i++)
        {
            device.Send(i * 20, Invariant($"{i * 20},0,0,{z(i)}\n"));
        }

        device.Flush();
        return device;
    }
}
