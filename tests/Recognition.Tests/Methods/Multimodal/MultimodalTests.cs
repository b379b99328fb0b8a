using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Recognition.Hmm;
using BsnCloud.Recognition.Methods.Multimodal;
using BsnCloud.Recognition.Methods.Personal;
using static BsnCloud.Domain.Postures.Posture;
using static BsnCloud.Recognition.Tests.Acting;

namespace BsnCloud.Recognition.Tests.Methods.Multimodal;

public sealed class MultimodalTests
{
    [Fact]
    public void Multimodal_windows_add_up_to_M_and_the_worked_example_falls_in_each_first_window()
    {
        Assert.All(
            Enumerable.Range(9, 7), m => Assert.Equal(m, Enumerable.Range(0, 4).Sum(MultimodalModel.Uncalibrated(m).Emissions.Symbols)));
        Assert.Equal([0, 0, 0, 0, DiscreteEmissions.Absent],
            MultimodalModel.Uncalibrated(9).Observe([Slot(4, 70, 470, 480, float.NaN)]));
        Assert.Equal([3, 4, 2, 1, DiscreteEmissions.Absent],
            MultimodalModel.Uncalibrated(15).Observe([Slot(45, 101, 505, 495, float.NaN)]));
    }

    [Theory]
    [InlineData(31, 80, 470, 470, Running)]
    [InlineData(9, 80, 470, 470, Walking)]
    [InlineData(1, 91, 520, 520, Standing)]
    [InlineData(1, 80, 491, 470, Lying)]
    [InlineData(1, 80, 470, 501, Reclining)]
    [InlineData(1, 80, 470, 470, Sitting)]
    [InlineData(1, float.NaN, 470, 470, Unknown)]
    public void Thresholds_follow_the_flow_chart(float activity, float rssi, float arm, float ankle, string posture) =>
        Assert.Equal(posture, new ThresholdModel(4).Classify(Slot(activity, rssi, arm, ankle, float.NaN)));

    [Fact]
    public void Calibration_teaches_the_multimodal_HMM_from_links_alone()
    {
        // The reverse of what the shipped B expects: this person's nodes hear each other best while standing.
        var random = new Random(1);
        LinkSignal Link(int second) => new("chest", "ankle", [Sample.FromRssi((second < 60 ? -55 : -80) + random.Next(-12, 13))]);
        Frame FrameOf(int second) => new("a", Second(second), 1, [], [Link(second)]);
        List<Frame> Links() => [.. Enumerable.Range(0, 120).Select(FrameOf)];
        var settings = new RecognizerSettings { Decoder = DecoderName.MultimodalHmm };

        var trained = PersonalTraining.Train(settings, Links(), [Label(Standing, 4, 60), Label(Sitting, 64, 120)]);

        var postures = Timeline.Of(Links(), settings with { Model = trained.Data, Offline = true }).Postures;
        Assert.Equal([Standing, Sitting], new[] { 30, 90 }.Select(second => postures.At(second)));
    }

    private static Modalities Slot(float activity, float proximity, float arm, float ankle, float thigh) =>
        new(Second(0), Second(1), activity, proximity, arm, ankle, thigh);
}
