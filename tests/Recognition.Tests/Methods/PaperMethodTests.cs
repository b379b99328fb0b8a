using System.Numerics;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Recognition.Hmm;
using BsnCloud.Recognition.Methods.Layered;
using BsnCloud.Recognition.Methods.Multimodal;
using BsnCloud.Recognition.Methods.Personal;
using BsnCloud.Recognition.Methods.Tilt;
using BsnCloud.Recognition.Methods.Wavelets;
using BsnCloud.Simulation.People;
using static BsnCloud.Domain.Postures.Posture;
using static BsnCloud.Recognition.Tests.Acting;

namespace BsnCloud.Recognition.Tests.Methods;

public class PaperMethodTests
{
    [Fact]
    public void Multimodal_windows_add_up_to_M_and_the_worked_example_falls_in_each_first_window()
    {
        Assert.All(
            Enumerable.Range(9, 7), m => Assert.Equal(m, Enumerable.Range(0, 4).Sum(MultimodalModel.Uncalibrated(m).Emissions.Symbols)));
        Assert.Equal([0, 0, 0, 0, DiscreteEmissions.Absent],
            MultimodalModel.Uncalibrated(9).Observe([new Modalities(0, 1, 4, 70, 470, 480, float.NaN)]));
        Assert.Equal([3, 4, 2, 1, DiscreteEmissions.Absent],
            MultimodalModel.Uncalibrated(15).Observe([new Modalities(0, 1, 45, 101, 505, 495, float.NaN)]));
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
        Assert.Equal(posture, new ThresholdModel(4).Classify(new Modalities(0, 1, activity, rssi, arm, ankle, float.NaN)));

    [Fact]
    public void Calibration_teaches_the_multimodal_HMM_from_links_alone()
    {
        // The reverse of what the shipped B expects: this person's nodes hear each other best while standing.
        var random = new Random(1);
        LinkSignal Link(int second) => new("chest", "ankle", [Sample.FromRssi((second < 60 ? -55 : -80) + random.Next(-12, 13))]);
        List<Frame> Links() => [.. Enumerable.Range(0, 120).Select(second => new Frame("a", StartMs + (second * 1000), 1, [], [Link(second)]))];
        var settings = new RecognizerSettings { Decoder = DecoderName.MultimodalHmm };

        var trained = PersonalTraining.Train(settings, Links(), [Label(Standing, 4, 60), Label(Sitting, 64, 120)]);

        var postures = Timeline.Of(Links(), settings with { Model = trained.Data, Offline = true }).Postures;
        Assert.Equal([Standing, Sitting], new[] { 30, 90 }.Select(second => postures.At(second)));
    }

    [Fact]
    public void The_layered_HMM_learns_new_activities_and_keeps_the_top_layer_of_the_old()
    {
        (string Activity, int)[] script = [(Standing, 60), (SimulatedPerson.BrushingTeeth, 60), (Sitting, 60),
            (SimulatedPerson.SittingLegsMoving, 60)];
        var (person, settings) = (new SimulatedPerson("a", 2, ["chest", "wrist", "thigh"], 25),
            new RecognizerSettings { Decoder = DecoderName.LayeredHmm });

        var trained = PersonalTraining.Train(
            settings, Of(person, script), [.. script.Select((step, i) => Label(step.Activity, (60 * i) + 4, 60 * (i + 1)))]);

        var postures = Timeline.Of(Of(person, script), settings with { Model = trained.Data }).Postures;
        Assert.Equal(script.Select(step => step.Activity), script.Select((_, i) => postures.At((60 * i) + 30)));
        Assert.Equal(ModelSet.Shipped.Layered.Top[0], LayeredModel.Read(trained.Data).Top[0].Take(ModelSet.Shipped.Layered.Top[0].Length));
    }

    [Fact]
    public void Edge_mode_sends_heartbeats_at_rest_and_raw_signal_only_around_a_fall()
    {
        var (raw, encoder) = (Of("chest,wrist,thigh", (Sitting, 200), (Walking, 20), (Fall, 80)), new EdgeEncoder("a", BodyLayout.Default));
        var settings = new RecognizerSettings { Decoder = DecoderName.LayeredHmm };

        List<Frame> sent = [.. raw.SelectMany(encoder.Add).ToList().Concat(encoder.Finish()).OrderBy(frame => frame.StartMs)];

        Assert.All(sent, frame => Assert.InRange(frame.EndMs - frame.StartMs, 1, 16_000));
        Assert.All(sent.Where(frame => frame.Nodes[0].Acceleration is not null),
            frame => Assert.InRange(frame.StartMs - StartMs, 214_000, 226_000));
        Assert.InRange(BinaryFrames.Write(sent).Length, 1, BinaryFrames.Write(raw).Length / 20);
        var (cloud, edge) = (Timeline.Of(raw, settings), Timeline.Of(sent, settings));
        Assert.Equal(cloud.Postures.Select(span => span.Label), edge.Postures.Select(span => span.Label));
        Assert.Equal(Assert.Single(cloud.Falls).AtMs, Assert.Single(edge.Falls).AtMs);
    }

    [Theory]
    [InlineData(0.4, 0)]
    [InlineData(2.3, 1)]
    [InlineData(3.9, 2)]
    [InlineData(5.4, 3)]
    [InlineData(7.8, 4)]
    [InlineData(11, 5)]
    public void A_tone_lands_in_its_wavelet_band_with_all_its_energy(double hertz, int band)
    {
        Vector2[] cycle =
            [.. Enumerable.Range(0, WaveletBands.CycleSamples).Select(i => new Vector2(0, (float)Math.Sin(2 * Math.PI * hertz * i / 25)))];
        var features = new float[2 * WaveletBands.Bands];

        WaveletBands.Describe(cycle, features);

        Assert.Equal((2 * band) + 1, Array.IndexOf(features, features.Max()));
        Assert.Equal(cycle.Average(sample => sample.LengthSquared()), features.Sum(rms => rms * rms), 3);
    }

    [Fact]
    public void Nearest_neighbours_follow_a_class_that_its_mean_does_not()
    {
        WaveletExample[] cycles = [new("a", [0]), new("a", [10]), new("b", [7])];

        Assert.Equal(
            ("b", "a"), (WaveletModel.Train(cycles, null).Classify([9]).Posture, WaveletModel.Train(cycles, 1).Classify([9]).Posture));
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(5, false)]
    public void Tilt_codes_raise_the_alarm_only_when_lying_follows_standing_at_once(int secondsSeated, bool alarms)
    {
        IEnumerable<(byte Trunk, byte Thigh, byte Shin)> Held(int seconds, byte trunk, byte thigh, byte shin) =>
            Enumerable.Repeat((trunk, thigh, shin), seconds);
        var frames = Held(5, 0, 0, 0).Concat(Held(secondsSeated, 0, 1, 0)).Concat(Held(5, 0b0100, 0b0100, 0b0100))
            .Select((codes, second) => new Frame(
            "a", StartMs + (second * 1000), 1, [new("chest") { TiltCodes = [codes.Trunk] }, new("thigh") { TiltCodes = [codes.Thigh] },
                new("ankle") { TiltCodes = [codes.Shin] }], []));

        var timeline = Timeline.Of(frames, new RecognizerSettings { Decoder = DecoderName.TiltTable });

        Assert.Equal(alarms ? [Standing, LyingLeft] : [Standing, Sitting, LyingLeft], timeline.Postures.Select(span => span.Label));
        Assert.Equal(alarms ? 1 : 0, timeline.Falls.Count);
    }

    [Fact]
    public void The_planner_arrives_at_the_papers_figures_and_follows_its_inputs()
    {
        var (paper, larger) = (new NetworkPlan(), new NetworkPlan { Nodes = 7, DriftNanoseconds = 200 });

        Assert.Equal((156, 1.536, 651), (paper.FramesBetweenSyncs, paper.LatencyMs, paper.MostPosturesPerSecond));
        Assert.Equal(46, paper.NodeMilliwatts(651, shareOfOnes: 1), 0.1);
        Assert.Equal((78, 3.072, 325), (larger.FramesBetweenSyncs, larger.LatencyMs, larger.MostPosturesPerSecond));
    }

    [Fact]
    public void Segmentation_finds_a_walk_ignores_a_twitch_and_listens_to_a_gyroscope()
    {
        short[] Swing(int amplitude, int samples) =>
            [.. Enumerable.Range(0, 50).Select(i => (short)(i < samples ? amplitude * Math.Sin(i * Math.PI / 12.5) : 0))];
        var frames = Of("waist", (Standing, 20), (Walking, 20), (Standing, 50)).Select((frame, second) => second switch
        {
            8 => frame.Mapped(axes => axes with { X = [.. axes.X.Zip(Swing(400, 8), (still, twitch) => (short)(still + twitch))] }),
            >= 60 => frame with { Nodes = [frame.Nodes[0] with { Rotation = new(Swing(second is >= 70 and < 80 ? 900 : 0, 50), Swing(0, 0), Swing(0, 0)) }] },
            _ => frame,
        });

        var bouts = Timeline.Of(frames).Bouts;

        Assert.Equal([Bout.Rest, Bout.Activity, Bout.Rest, Bout.Activity, Bout.Rest], bouts.Select(bout => bout.Label));
        Assert.Equal([21.0, 42, 70, 80, 90], bouts.Select(bout => (bout.EndMs - StartMs) / 1000.0), (a, b) => Math.Abs(a - b) <= 1.6);
    }
}
