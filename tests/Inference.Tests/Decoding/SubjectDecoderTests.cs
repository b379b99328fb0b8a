using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;
using BsnCloud.Inference.Decoding;
using BsnCloud.Recognition;
using Microsoft.Extensions.Time.Testing;

namespace BsnCloud.Inference.Tests.Decoding;

public class SubjectDecoderTests
{
    private readonly FakeTimeProvider clock = new(new DateTimeOffset(2026, 3, 1, 3, 0, 0, TimeSpan.Zero));
    private readonly List<Frame> frames;
    private readonly SubjectDecoder decoder = NewDecoder();

    public SubjectDecoderTests() => frames = new Scene("a").Do(Posture.Sitting, 30).StartingAt(clock.ReceivedNow().UnixMs);

    [Fact]
    public void It_flows_while_frames_join_on_and_stops_when_they_are_overdue()
    {
        Assert.Equal(DecoderState.Idle, decoder.State);
        Play(0..10);
        Assert.Equal(DecoderState.Flowing, decoder.State);

        clock.Advance(TimeSpan.FromSeconds(2.9));
        Assert.False(decoder.IsOverdue(clock.ElapsedNow()));
        clock.Advance(TimeSpan.FromSeconds(0.1));
        Assert.True(decoder.IsOverdue(clock.ElapsedNow()));

        decoder.DecideProvisionally();
        Assert.Equal(DecoderState.Stopped, decoder.State);
        Assert.False(decoder.IsOverdue(clock.ElapsedNow()));
    }

    [Fact]
    public void Only_a_new_frame_sets_a_stopped_decoder_flowing()
    {
        Play(0..10);
        decoder.DecideProvisionally();

        Play(2..3);
        Assert.Equal(DecoderState.Stopped, decoder.State);
        Play(10..11);
        Assert.Equal(DecoderState.Flowing, decoder.State);
    }

    [Fact]
    public void It_waits_at_a_gap_and_goes_on_when_the_wait_is_over()
    {
        Play(0..2);
        Play(4..5);
        Assert.Equal(DecoderState.Waiting, decoder.State);
        Assert.True(decoder.Position <= frames[2].Start);

        clock.Advance(TimeSpan.FromSeconds(1.5));
        decoder.Advance(clock.ElapsedNow());
        Assert.Equal(DecoderState.Flowing, decoder.State);
        Assert.True(decoder.Position > frames[4].Start);
    }

    [Fact]
    public void A_checkpoint_keeps_the_position_and_the_frames_that_wait()
    {
        Play(0..2);
        Play(4..5);
        var saved = decoder.TakeCheckpoint();

        var restored = NewDecoder();
        restored.Restore(saved, clock.ElapsedNow());

        Assert.Equal((DecoderState.Waiting, decoder.Position), (restored.State, restored.Position));
        Assert.Equal(saved, restored.TakeCheckpoint());
    }

    private static SubjectDecoder NewDecoder()
    {
        var subject = new Subject { Key = 1, OrganizationId = Guid.Empty, Id = "a", Name = "Simulated", CreatedAt = default };
        return new SubjectDecoder(subject, new DecoderSetup(new RecognizerSettings(), "default"), stored: null, new FallNews());
    }

    private void Play(Range seconds)
    {
        foreach (var frame in frames[seconds])
        {
            clock.Advance(TimeSpan.FromSeconds(1));
            decoder.Add(JournalFrame.Cut(1, Guid.Empty, frame).Single(), clock.ReceivedNow());
            decoder.Settle(clock.ReceivedNow(), clock.ElapsedNow());
            decoder.Advance(clock.ElapsedNow());
        }
    }
}
