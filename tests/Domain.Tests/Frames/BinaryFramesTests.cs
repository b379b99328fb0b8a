using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using CsCheck;
using static BsnCloud.Domain.Tests.Frames.AnyFrame;

namespace BsnCloud.Domain.Tests.Frames;

public sealed class BinaryFramesTests
{
    private static readonly Frame Small =
        new("a", new MeasuredTime(1000), 50, [new("n") { Acceleration = new([20, 30], [0, 0], [990, 989]) }], []);

    [Fact]
    public void Any_frames_survive_a_round_trip() => Valid.Array[0, 3].Sample(
        frames => Assert.Equal(
            frames.Select(Describe), FramePayload.Read(BinaryFrames.Write(frames)).Select(entry => Describe(entry.Frame))),
        seed: Seed,
        threads: 1);

    [Fact]
    public void Any_signal_survives_a_round_trip() => Valid.Sample(
        frame => Assert.Equal(
            Describe(frame), Describe(BinaryFrames.ReadSignal(BinaryFrames.WriteSignal(frame), frame.Subject, frame.Start))),
        seed: Seed,
        threads: 1);

    // Journals and spools hold these bytes, so version 1 must stay readable.
    [Theory]
    [InlineData("42534E 01 01 18 0161 E807 8827 01 016E 81 02 14001E00 00000000 DE03DD03 00")]
    [InlineData("42534E 01 01 16 0161 E807 8827 01 016E 01 02 14002401 00000F DE0320 00")]
    public void Version_1_is_read_with_plain_and_with_coded_samples(string hex) =>
        Assert.Equal(Describe(Small), Describe(Assert.Single(FramePayload.Read(Bytes(hex))).Frame));

    [Fact]
    public void A_long_run_of_states_takes_a_few_bytes()
    {
        var frame = Small with { Nodes = [new("n") { States = [.. Enumerable.Repeat((byte)3, 600)] }] };

        var signal = BinaryFrames.WriteSignal(frame);

        Assert.InRange(signal.Length, 1, 16);
        Assert.Equal(Describe(frame), Describe(BinaryFrames.ReadSignal(signal, "a", Small.Start)));
    }

    [Fact]
    public void A_bad_frame_does_not_sink_the_batch()
    {
        var entries = FramePayload.Read(
            BinaryFrames.Write([Small, Small with { RateHz = double.NaN }, Small with { Start = new MeasuredTime(-1) }, Small]));

        Assert.Equal([true, false, false, true], entries.Select(entry => entry.Frame is not null));
    }

    [Fact]
    public void A_payload_cut_anywhere_is_refused()
    {
        var payload = BinaryFrames.Write([Small, Small]);

        Assert.All(Enumerable.Range(0, payload.Length),
            length => Assert.Throws<InputException>(() => FramePayload.Read(payload.AsSpan(0, length))));
    }

    [Theory]
    [InlineData("42534E 01 FFFFFFFF07", "shorter than it declares")]
    [InlineData("42534E 01 01 FFFFFFFF07", "shorter than it declares")]
    [InlineData("42534E 01 FFFFFFFFFFFFFFFFFFFF01", "longer than 64 bits")]
    [InlineData("42534E 02 00", "version 2")]
    [InlineData("42534E 01 00 00", "after its last frame")]
    public void A_payload_that_lies_is_refused(string hex, string reason) =>
        Assert.Contains(reason, Assert.Throws<InputException>(() => FramePayload.Read(Bytes(hex))).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("42534E 01 01 0E 0161 00 8827 01 016E 01 FFFFFFFF07", "shorter than it declares")]
    [InlineData("42534E 01 01 0A 0161 00 8827 FFFFFFFF07", "more than 32 nodes")]
    public void A_huge_declared_count_is_rejected_before_memory_is_taken(string hex, string reason)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();

        var entry = Assert.Single(FramePayload.Read(Bytes(hex)));

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 100_000);
        Assert.Contains(reason, entry.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Constant_samples_cannot_expand_past_the_limit()
    {
        var flat = new short[400 * FrameRules.MaxSeconds];
        var frame = Small with { RateHz = 400, Nodes = [new("n") { Acceleration = new(flat, flat, flat) }] };

        Assert.Throws<PayloadTooLargeException>(() => FramePayload.Read(BinaryFrames.Write([frame, frame])));
    }

    private static byte[] Bytes(string hex) => Convert.FromHexString(hex.Replace(" ", "", StringComparison.Ordinal));
}
