using System.Numerics;
using BsnCloud.Domain.Body;

namespace BsnCloud.Domain.Tests.Body;

public class BodyTests
{
    [Theory]
    [InlineData("x,y")]
    [InlineData("x,x,z")]
    [InlineData("up=0,0,0")]
    [InlineData("up=0,0,1;forward=0,0,-1")]
    [InlineData("up=NaN,0,1")]
    [InlineData("sideways")]
    public void What_is_no_mounting_is_refused(string text) =>
        Assert.Contains(text, Assert.Throws<InputException>(() => Mounting.Parse(text)).Message);

    [Fact]
    public void Calibration_keeps_the_heading_only_while_the_node_is_the_same_way_up()
    {
        var leaning = Mounting.Parse(Mounting.Body.CalibratedBy(new Vector3(0.5f, 0, 0.866f)));
        var upsideDown = Mounting.Parse(Mounting.Body.CalibratedBy(new Vector3(0, 0.1f, -1)));

        Assert.True(Vector3.Distance(new Vector3(0.866f, 0, -0.5f), leaning.Forward!.Value) < 0.01);
        Assert.True(Vector3.Distance(Vector3.UnitY, leaning.Left!.Value) < 0.01);
        Assert.Null(upsideDown.Forward);
    }

    [Theory]
    [InlineData("left_thigh", "body", false, true, false, false)]
    [InlineData("chest", "body", true, false, true, true)]
    [InlineData("waist", "auto", true, true, true, false)]
    [InlineData("unmapped", "body", false, false, false, false)]
    public void Coverage_says_what_a_node_cannot_tell(string node, string mounting, bool falls, bool sitOrStand, bool sitOrLie, bool side)
    {
        var coverage = Coverage.Of(new BodyLayout(mounting, []), [node]);

        Assert.Equal(
            (falls, sitOrStand, sitOrLie, side), (coverage.Falls, coverage.SittingOrStanding, coverage.SittingOrLying, coverage.LyingSide));
        Assert.NotEmpty(coverage.Limits);
    }
}
