using System.Numerics;
using BsnCloud.Recognition.Checks;

namespace BsnCloud.Recognition.Tests.Checks;

public sealed class UnitCheckTests
{
    private readonly UnitCheck check = new(rateHz: 50);

    [Fact]
    public void Field_case_25_zeros_decide_nothing_and_the_unit_is_checked_for_as_long_as_samples_come()
    {
        Assert.Null(After(seconds: 60, reading: 0));
        Assert.Null(After(seconds: 5, reading: float.NaN));
        Assert.Equal(9.80665, After(seconds: 1, reading: 9.7f));
        Assert.Equal(1000, After(seconds: 3, reading: 1020));
    }

    [Fact]
    public void A_free_fall_does_not_change_the_unit()
    {
        After(seconds: 5, reading: 9.8f);

        Assert.Equal(9.80665, After(seconds: 1, reading: 1));
        Assert.True(check.IsInDoubt);
        Assert.Equal(9.80665, After(seconds: 1, reading: 9.8f));
        Assert.False(check.IsInDoubt);
    }

    private double? After(int seconds, float reading)
    {
        for (var i = 0; i < 50 * seconds; i++)
        {
            check.Add(new Vector3(0, 0, reading));
        }

        return check.OneG;
    }
}
