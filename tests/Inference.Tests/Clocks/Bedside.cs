using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;
using BsnCloud.Inference.Decoding;
using BsnCloud.Recognition;
using BsnCloud.Storage.Journal;
using Microsoft.Extensions.Time.Testing;

namespace BsnCloud.Inference.Tests.Clocks;

/// <summary>A frame, and the second of the night at which it arrives.</summary>
internal sealed record Sent(Frame Frame, double Due);

/// <summary>One live decoder on a fake clock, behind the journal's rule for frames with the same start.</summary>
internal sealed class Bedside : IFallReceiver
{
    public static readonly MeasuredTime Zero = MeasuredTime.From(new DateTimeOffset(2026, 3, 1, 3, 0, 0, TimeSpan.Zero));

    private const double Step = 0.2;

    private readonly FakeTimeProvider clock = new(Zero.ToDateTimeOffset());
    private readonly Dictionary<MeasuredTime, byte[][]> journal = [];
    private readonly Subject subject = new() { Key = 1, OrganizationId = Guid.Empty, Id = "a", Name = "Simulated", CreatedAt = default };
    private readonly FallNews news = new();
    private DecoderSetup setup = new(new RecognizerSettings(), "default");

    public Bedside() => Decoder = new SubjectDecoder(subject, setup, stored: null, news);

    public SubjectDecoder Decoder { get; private set; }

    /// <summary>One for each alert that would be stored.</summary>
    public List<(Fall Fall, double RaisedAt)> Falls { get; } = [];

    public SubjectStatus? Status { get; private set; }

    public double Now => (clock.ReceivedNow().AsMeasured() - Zero).TotalSeconds;

    public IEnumerable<NodeFault> Faults => Status!.Nodes.SelectMany(node => node.Faults);

    /// <summary>Each frame with the right date, arriving as it ends.</summary>
    public static List<Sent> OnTime(Scene scene) =>
        [.. scene.StartingAt(Zero.UnixMs).Select(frame => new Sent(frame, SecondOf(frame.End)))];

    public static double SecondOf(MeasuredTime time) => (time - Zero).TotalSeconds;

    public static Sent Redated(Sent sent, double bySeconds) =>
        sent with { Frame = sent.Frame with { Start = sent.Frame.Start + TimeSpan.FromSeconds(bySeconds) } };

    /// <summary>Plays the frames that are due from now until then.</summary>
    public async Task PlayAsync(IEnumerable<Sent> frames, double until)
    {
        var queue = new Queue<Sent>(frames.Where(sent => sent.Due > Now).OrderBy(sent => sent.Due));
        while (Now < until)
        {
            clock.Advance(TimeSpan.FromSeconds(Step));
            while (queue.TryPeek(out var next) && next.Due <= Now)
            {
                Arrive(queue.Dequeue().Frame);
            }

            Decoder.Settle(clock.ReceivedNow(), clock.ElapsedNow());
            Decoder.Advance(clock.ElapsedNow());
            if (Decoder.IsOverdue(clock.ElapsedNow()))
            {
                Decoder.DecideProvisionally();
            }
            else if (Decoder.HasFallenSilent(clock.ElapsedNow()))
            {
                Decoder.JudgeLastImpact();
            }

            await news.ReportAsync(this, default);
            Status = Decoder.TakeStatus() ?? Status;
        }
    }

    public void Restart()
    {
        var state = Decoder.TakeCheckpoint();
        Decoder = new SubjectDecoder(subject, setup, Status, news);
        Decoder.Restore(state, clock.ElapsedNow());
    }

    public void Configure(RecognizerSettings settings)
    {
        setup = new DecoderSetup(settings, "changed");
        Decoder.Configure(subject, setup);
    }

    public Task ReportFallAsync(int subjectKey, Fall fall, CancellationToken cancellation)
    {
        if (!Falls.Exists(known => (known.Fall.At - fall.At).Duration() <= TimeSpan.FromSeconds(4.9)))
        {
            Falls.Add((fall, Now));
        }

        return Task.CompletedTask;
    }

    public Task ReportGotUpAsync(int subjectKey, MeasuredTime fallAt, MeasuredTime gotUpAt, CancellationToken cancellation) =>
        Task.CompletedTask;

    public Task ReportLateRiseAsync(int subjectKey, MeasuredTime roseAt, CancellationToken cancellation) => Task.CompletedTask;

    private void Arrive(Frame frame)
    {
        var sent = JournalFrame.Cut(1, Guid.Empty, frame).Single();
        var stored = journal.GetValueOrDefault(sent.Start, []);
        var (_, added, refused) = SameStart.Merge(sent, stored);
        if (added is not null)
        {
            journal[sent.Start] = [.. stored, added];
            Decoder.Add(sent with { Signal = added }, clock.ReceivedNow());
        }

        if (refused is not null)
        {
            Decoder.Add(sent with { Signal = refused, Part = JournalFrame.RefusedPart }, clock.ReceivedNow());
        }
    }
}
