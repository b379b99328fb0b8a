using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;

namespace BsnCloud.Domain.Tests.Frames;

public class DocumentedLayoutTests
{
    [Fact]
    public void The_binary_example_of_the_manual_reads_as_it_says()
    {
        const string hex = "42534e010125066265642d31328085d1bea9348827" + "01057761697374810200000a0000000000e803de0300";
        var start = new MeasuredTime(1_797_843_600_000);
        var expected = new Frame("bed-12", start, 50, [new("waist") { Acceleration = new([0, 10], [0, 0], [1000, 990]) }], []);
        Assert.Equal(AnyFrame.Describe(expected), AnyFrame.Describe(FramePayload.Read(Convert.FromHexString(hex)).Single().Frame));
    }
}
