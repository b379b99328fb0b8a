using System.Numerics;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Gateway.Inputs;
using BsnCloud.Gateway.Inputs.Formats;
using BsnCloud.Recognition;

namespace BsnCloud.Gateway.Tests.Inputs.Formats.Wimoca;

public class WimocaTests
{
    private static readonly ReceivedTime Noon = new(1_797_854_400_000);

    public static byte[] Body(int id, int tilt) =>
        [(byte)(0x80 | id), (byte)((tilt << 2) | ((BitOperations.PopCount((uint)((id << 4) | tilt)) % 2) << 1) | 1)];

    [Theory]
    [InlineData(InputSettings.WimocaBody, 0)]
    [InlineData(InputSettings.WimocaBody, 6)]
    [InlineData(InputSettings.WimocaBackbone, 0)]
    [InlineData(InputSettings.WimocaBackbone, 6)]
    public void The_seven_postures_come_through_noise(string name, int mostNoise)
    {
        var harvest = new Harvest();
        var random = new Random(1);
        var format = FormatOf(name, harvest);
        for (var i = 0; i < 7 * 300; i++)
        {
            var row = TiltTable.PaperRows[i / 300];
            var noise = new byte[random.Next(mostNoise + 1)];
            random.NextBytes(noise);
            byte[] message = name == InputSettings.WimocaBody
                ? [.. Body(1, row.Trunk!.Value), .. Body(2, row.Thigh!.Value), .. Body(3, row.Shin!.Value)]
                : [0xFF, (byte)(i % 255), (byte)('1' + (i / 300))];
            Array.ForEach([.. noise, .. message], next => format.Feed([next], Noon + TimeSpan.FromMilliseconds(i * 1000 / 60)));
        }

        format.Flush();
        var timeline = Timeline.Of(harvest.Frames.Select(found => found.Frame), new() { Decoder = DecoderName.TiltTable });
        Assert.Equal(TiltTable.PaperRows.Select(row => row.Posture), timeline.Postures.Select(span => span.Label));
        Assert.Equal(mostNoise > 0, harvest.Faults.Count > 0);
    }

    [Fact]
    public void Every_flipped_bit_of_a_body_message_is_noticed() => Assert.All(Enumerable.Range(0, 16), bit =>
    {
        var harvest = new Harvest();
        var message = Body(2, TiltTable.FaceUp);
        var format = FormatOf(InputSettings.WimocaBody, harvest);
        message[bit / 8] ^= (byte)(1 << (bit % 8));
        format.Feed([.. message, .. Body(1, TiltTable.OnLeft)], Noon);
        format.Flush();
        Assert.Equal("chest", Assert.Single(Assert.Single(harvest.Frames).Frame.Nodes).Node);
    });

    [Fact]
    public void A_silent_node_holds_its_code_for_a_second_only()
    {
        var harvest = new Harvest();
        var nodes = new Dictionary<int, string> { [9] = "waist", [14] = "left_thigh" };
        var format = FormatOf(InputSettings.WimocaBody, harvest, nodes);
        format.Feed(Body(14, 1), Noon);
        foreach (var tenth in Enumerable.Range(0, 30))
        {
            format.Feed(Body(9, 0), Noon + TimeSpan.FromMilliseconds(tenth * 100));
        }

        format.Flush();
        var codes = harvest.Frames.SelectMany(found => found.Frame.Nodes)
            .ToLookup(node => node.Node, node => node.TiltCodes!.Count(code => code != NodeSignal.MissingCode));
        Assert.Equal((30, 11), (codes["waist"].Sum(), codes["left_thigh"].Sum()));
    }

    private static IStreamFormat FormatOf(string name, Harvest harvest, Dictionary<int, string>? nodeIds = null) =>
        InputCatalog.FormatOf(new InputSettings { Format = name, Subject = "a", NodeIds = nodeIds }, () => TimeSpan.Zero, harvest);
}
