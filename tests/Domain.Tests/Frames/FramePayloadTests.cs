using System.IO.Compression;
using System.Text;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using CsCheck;
using static BsnCloud.Domain.Tests.Frames.AnyFrame;

namespace BsnCloud.Domain.Tests.Frames;

public sealed class FramePayloadTests
{
    private static readonly Frame Resting = new(
        "Süd", new MeasuredTime(1000), 50, [new("n") { Acceleration = new(new short[5000], new short[5000], new short[5000]) }], []);

    [Fact]
    public void Either_encoding_may_be_compressed()
    {
        Assert.Equal(Describe(Resting), Describe(FramePayload.Read(Gzip(JsonFrames.Write([Resting])))[0].Frame));
        Assert.Equal(Describe(Resting), Describe(FramePayload.Read(Gzip(BinaryFrames.Write([Resting])))[0].Frame));
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public void A_byte_order_mark_is_followed(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] payload = [.. encoding.Preamble, .. encoding.GetBytes(Encoding.UTF8.GetString(JsonFrames.Write([Resting])))];

        Assert.Equal(Describe(Resting), Describe(FramePayload.Read(payload)[0].Frame));
    }

    [Fact]
    public void The_size_limit_holds_before_and_after_decompression()
    {
        var largest = Encoding.ASCII.GetBytes("""{"frames":[]}""".PadRight(FramePayload.MaxBytes));
        byte[] over = [.. largest, (byte)' '];

        Assert.Empty(FramePayload.Read(Gzip(largest)));
        Assert.Throws<PayloadTooLargeException>(() => FramePayload.Read(over));
        Assert.Throws<PayloadTooLargeException>(() => FramePayload.Read(Gzip(over)));
    }

    [Fact]
    public void Too_many_frames_are_refused() =>
        Assert.Throws<PayloadTooLargeException>(() =>
            Read($$"""{"frames":[{{string.Join(',', Enumerable.Repeat("{}", FramePayload.MaxFrames + 1))}}]}"""));

    [Fact]
    public void Deep_nesting_is_refused() =>
        Assert.Contains("depth", Assert.Throws<InputException>(() => Read("""{"frames":""" + new string('[', 100_000))).Message,
            StringComparison.Ordinal);

    [Theory]
    [InlineData("", "empty")]
    [InlineData("  ", "not valid JSON")]
    [InlineData("time,x,y,z", "not valid JSON at line 1")]
    [InlineData("[]", "not a JSON object")]
    [InlineData("""{"subject":"a"}""", "no 'frames' list")]
    [InlineData("""{"frames":{}}""", "no 'frames' list")]
    [InlineData("""{"frames":[],"frames":[]}""", "twice")]
    [InlineData("""{"frames":[],"unit":"mg"}""", "belongs in a frame")]
    [InlineData("""{"frames":[]}{"frames":[]}""", "not valid JSON")]
    [InlineData("""{"frames":[{"subject":""", "not valid JSON")]
    public void An_unreadable_payload_is_refused_with_the_cause(string payload, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(payload)).Message, StringComparison.Ordinal);

    [Fact]
    public void Damage_gives_a_refusal_or_frames_that_obey_the_rules() =>
        Gen.Select(Valid, Gen.Int[0, 2], Gen.Select(Gen.UInt, Gen.Byte).Array[1, 4]).Sample(
        (frame, encoding, changes) =>
        {
            var payload =
                encoding switch { 0 => JsonFrames.Write([frame]), 1 => BinaryFrames.Write([frame]), _ => Gzip(JsonFrames.Write([frame])) };
            foreach (var (at, value) in changes)
            {
                payload[at % payload.Length] = value;
            }

            var failure = Record.Exception(() =>
                Assert.All(FramePayload.Read(payload),
                    entry => Assert.True(entry.Frame is null ? entry.Error is not null : FrameRules.Check(entry.Frame) is null)));
            Assert.True(failure is null or InputException, failure?.ToString());
        },
        seed: Seed,
        iter: 1000,
        threads: 1);

    private static byte[] Gzip(byte[] bytes)
    {
        var output = new MemoryStream();
        using (var gzip = new GZipStream(output, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return output.ToArray();
    }
}
