using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Recognition.Methods.Layered;
using BsnCloud.Recognition.Methods.Personal;
using BsnCloud.Simulation.People;
using static BsnCloud.Domain.Postures.Posture;
using static BsnCloud.Recognition.Tests.Acting;

namespace BsnCloud.Recognition.Tests.Methods.Layered;

public sealed class LayeredTests
{
    [Fact]
    public void The_layered_HMM_learns_new_activities_and_keeps_the_top_layer_of_the_old()
    {
        (string Activity, int)[] script =
            [(Standing, 60), (SimulatedPerson.BrushingTeeth, 60), (Sitting, 60), (SimulatedPerson.SittingLegsMoving, 60)];
        var person = new SimulatedPerson("a", 2, ["chest", "wrist", "thigh"], 25);
        var settings = new RecognizerSettings { Decoder = DecoderName.LayeredHmm };

        var trained = PersonalTraining.Train(
            settings, Of(person, script), [.. script.Select((step, i) => Label(step.Activity, (60 * i) + 4, 60 * (i + 1)))]);

        var postures = Timeline.Of(Of(person, script), settings with { Model = trained.Data }).Postures;
        Assert.Equal(script.Select(step => step.Activity), script.Select((_, i) => postures.At((60 * i) + 30)));
        Assert.Equal(ModelSet.Shipped.Layered.Top[0], LayeredModel.Read(trained.Data).Top[0].Take(ModelSet.Shipped.Layered.Top[0].Length));
    }

    [Fact]
    public void Edge_mode_sends_heartbeats_at_rest_and_raw_signal_only_around_a_fall()
    {
        var raw = Of("chest,wrist,thigh", (Sitting, 200), (Walking, 20), (Fall, 80));
        var encoder = new EdgeEncoder("a", BodyLayout.Default);
        var settings = new RecognizerSettings { Decoder = DecoderName.LayeredHmm };

        var sent = raw.SelectMany(encoder.Add).ToList();
        sent.AddRange(encoder.Finish());
        sent = [.. sent.OrderBy(frame => frame.Start)];

        Assert.All(sent, frame => Assert.InRange(frame.End.MsSince(frame.Start), 1, 16_000));
        Assert.All(sent.Where(frame => frame.Nodes[0].Acceleration is not null),
            frame => Assert.InRange(frame.Start.MsSince(Start), 214_000, 226_000));
        Assert.InRange(BinaryFrames.Write(sent).Length, 1, BinaryFrames.Write(raw).Length / 20);
        var cloud = Timeline.Of(raw, settings);
        var edge = Timeline.Of(sent, settings);
        Assert.Equal(cloud.Postures.Select(span => span.Label), edge.Postures.Select(span => span.Label));
        Assert.Equal(Assert.Single(cloud.Falls).At, Assert.Single(edge.Falls).At);
    }
}
