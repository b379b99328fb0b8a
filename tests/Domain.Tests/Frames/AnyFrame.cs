using System.Text;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using CsCheck;

namespace BsnCloud.Domain.Tests.Frames;

internal static class AnyFrame
{
    public const string Seed = "0000bsncloud";

    public static Gen<Frame> Valid { get; } =
        from subject in Gen.OneOf("bed-12", "Zimmer 3 \"Süd\"", "床")
        from startMs in Gen.Long[0, FrameRules.MaxStart.UnixMs]
        from rateHz in Gen.OneOf(Gen.OneOf(10, 12.5, 50, 400), Gen.Double[10, 400])
        from nodes in Gen.Int[1, 70].SelectMany(Node).Array[1, 3]
        from links in Gen.Int[1, 20].SelectMany(Samples).Array[0, 2]
        select new Frame(
            subject,
            new MeasuredTime(startMs),
            rateHz,
            [.. nodes.Select((node, i) => node with { Node = $"node{i}" })],
            [.. links.Select((rssi, i) => new LinkSignal("node0", $"far{i}", rssi))]);

    public static IReadOnlyList<FrameEntry> Read(string json) => FramePayload.Read(Encoding.UTF8.GetBytes(json));

    /// <summary>Everything in a frame as text, written without the encoders under test.</summary>
    public static string Describe(Frame? frame) => System.Text.Json.JsonSerializer.Serialize(frame);

    private static Gen<short[]> Samples(int count) =>
        Gen.OneOf(Gen.Short, Gen.Short[990, 1010], Gen.Const((short)7),
            Gen.Frequency((20, Gen.Short[-3, 3]), (1, Gen.Const(Sample.Missing)))).Array[count]
            .SelectMany(mixed =>
                Gen.OneOf(Gen.Const(mixed), Gen.Const(mixed[0]).Array[count], Gen.Short[-2, 2].Array[count], WithSpike(count)));

    private static Gen<short[]> WithSpike(int count) => Gen.Frequency((25, Gen.Short[-3, 3]), (1, Gen.Short)).Array[count];

    private static Gen<Triaxial> Axes(int count) =>
        Gen.Select(Samples(count), Samples(count), Samples(count), (x, y, z) => new Triaxial(x, y, z));

    private static Gen<NodeSignal> Node(int count) =>
        from acceleration in Axes(count)
        from rotation in Axes(count)
        from tilt in Gen.OneOf((byte)0, (byte)0, (byte)15, NodeSignal.MissingCode).Array[count]
        from states in Gen.Byte.Array[count]
        from battery in Gen.Int[0, 10_000]
        from has in Gen.Int[1, 31].Where(bits => bits != 16)
        select new NodeSignal("")
        {
            Acceleration = (has & 1) != 0 ? acceleration : null,
            Rotation = (has & 2) != 0 ? rotation : null,
            TiltCodes = (has & 4) != 0 ? tilt : null,
            States = (has & 8) != 0 ? states : null,
            Battery = (has & 16) != 0 ? battery / 10_000.0 : null,
        };
}
