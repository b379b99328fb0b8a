using BsnCloud.Domain;
using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;
using BsnCloud.Inference.Clocks;
using BsnCloud.Recognition;
using BsnCloud.Storage.History;

namespace BsnCloud.Inference.Decoding;

/// <summary>One subject's live decoding. Only its partition's loop touches it, and only <see cref="Move"/> changes its state.</summary>
internal sealed class SubjectDecoder
{
    /// <summary>Frames count as stopped when the next one is this much overdue.</summary>
    private static readonly TimeSpan StoppedAfter = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestExpectedFrame = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan SilentAfter = TimeSpan.FromSeconds(5);

    private readonly FallNews news;
    private readonly NodeRoll nodes;
    private readonly Sequencer sequencer = new();
    private readonly HistoryHorizon horizon = new();
    private readonly ClockedInput input;
    private DecoderSetup setup;
    private Recognizer recognizer;
    private Decisions decided;

    /// <summary>When the frames count as stopped.</summary>
    private ElapsedTime stopsAt;

    /// <summary>Once frames have stopped: how the last seconds look if nothing more comes.</summary>
    private Decisions? provisional;

    /// <summary>After a restart, what the tile shows. It stays until decoding has caught up, so that it never goes back in time.</summary>
    private SubjectStatus? catchingUpWith;

    /// <param name="stored">The status that was last stored, which may be newer than the checkpoint.</param>
    public SubjectDecoder(Subject subject, DecoderSetup setup, SubjectStatus? stored, FallNews news)
    {
        Subject = subject;
        this.setup = setup;
        this.news = news;
        recognizer = new Recognizer(setup.Settings);
        nodes = new NodeRoll(stored);
        decided = new Decisions(subject.Key, news);
        input = new ClockedInput(decided);
        catchingUpWith = stored;
        if (stored is not null)
        {
            horizon.CoverSignal(stored.MeasuredAt);
        }
    }

    private enum Trigger
    {
        /// <summary>A frame came that lies ahead of the recognizer, or the recognizer was replaced.</summary>
        SignalChanged,
        Decoded,
        FramesStopped,
        SilenceLasted,
    }

    public Subject Subject { get; private set; }

    public DecoderState State { get; private set; }

    public LateRanges Late { get; } = new();

    public bool StatusChanged { get; private set; }

    public bool CheckpointChanged { get; private set; }

    public bool IsUnworn => decided.Current?.Label == Posture.NotWorn;

    /// <summary>How far the recognizer has come, in its own time.</summary>
    public MeasuredTime Position => recognizer.Position;

    public SubjectClock Clock => input.Clock;

    /// <summary>Whether the clock holds frames back. It is kept here because everybody is asked five times a second.</summary>
    public bool IsHolding { get; private set; }

    /// <summary>The last rise after lying that the live decoder saw.</summary>
    public MeasuredTime? RoseAt => decided.Care.Bed.RisingSince ?? decided.Care.Bed.RoseAt;

    public Guid GatewayId => nodes.GatewayId;

    /// <summary>For decoding the past: what was learnt of the mountings is given, not sought again.</summary>
    public RecognizerSettings RepairSettings => setup.Settings with { Layout = recognizer.LearntLayout };

    /// <param name="received">When the frame arrived at the service, which is long ago when it is decoded again.</param>
    public void Add(JournalFrame stored, ReceivedTime received)
    {
        MarkChanged();
        input.Take(new Piece(stored.Decode(), stored.GatewayId, received, stored.IsRefused));
    }

    /// <summary>After the frames of an arrival, and as time passes: queues what the clock has let through.</summary>
    /// <param name="received">Everything that arrived before this has been added.</param>
    public void Settle(ReceivedTime received, ElapsedTime now)
    {
        var shownUntil = Clock.Frontier + Clock.Shift;
        var shiftBefore = Clock.Shift;
        var placed = input.Settle(received);
        IsHolding = Clock.IsHolding;
        if (Clock.Shift < shiftBefore)
        {
            // History that was written ahead of time is gone over again.
            horizon.CoverSignal(shownUntil);
            nodes.SetBack(received.AsMeasured());
            catchingUpWith = null;
        }

        foreach (var piece in placed)
        {
            Queue(piece, now);
        }

        placed.Clear();
    }

    /// <summary>Decodes what is ready.</summary>
    public void Advance(ElapsedTime now)
    {
        var before = Position;
        recognizer.Advance(sequencer.Pending, sequencer.Ready(now), input.SinkFor(decided));
        if (Position != before)
        {
            MarkChanged();
        }

        Move(Trigger.Decoded);
    }

    /// <summary>Whether frames have stopped coming, and their last seconds are still undecided.</summary>
    public bool IsOverdue(ElapsedTime now) => State == DecoderState.Flowing && now >= stopsAt && !IsHolding;

    /// <summary>Decides the last seconds on a copy: they may hold a fall.</summary>
    public void DecideProvisionally()
    {
        provisional = new Decisions(Subject.Key, news, decided.Care) { Current = decided.Current, Minute = decided.Minute };
        CopyRecognizer().Finish([.. sequencer.Pending], input.SinkFor(provisional));
        StatusChanged = true;
        Move(Trigger.FramesStopped);
    }

    /// <summary>Whether the silence has lasted too long to be a hiccup of the network.</summary>
    public bool HasFallenSilent(ElapsedTime now) => State == DecoderState.Stopped && now >= stopsAt + SilentAfter;

    /// <summary>A sensor can break in a fall. If the signal ended on an impact, that is reported as a fall in doubt.</summary>
    public void JudgeLastImpact()
    {
        if (provisional is not null && recognizer.UnjudgedImpact(sequencer.Pending) is { } fall)
        {
            input.SinkFor(provisional).OnFall(fall);
        }

        Move(Trigger.SilenceLasted);
    }

    public void Configure(Subject subject, DecoderSetup wanted)
    {
        if (wanted.Fingerprint != setup.Fingerprint)
        {
            // The new recognizer goes on where the old one stands, so that an impact just before is still judged.
            var successor = new Recognizer(wanted.Settings);
            successor.TakeOverFrom(recognizer, input.SinkFor(decided));
            setup = wanted;
            ReplaceRecognizer(successor);
        }

        Subject = subject;
        StatusChanged = true;
    }

    /// <summary>After the recognizer has thrown: drops it and the frames that it held, and returns how many those were.</summary>
    public int SetAside()
    {
        nodes.NoteFailure();
        return StartAfresh();
    }

    /// <summary>After a checkpoint that could not be read. Returns how many frames it drops.</summary>
    public int StartAfresh()
    {
        var count = sequencer.Pending.Count;
        sequencer.Pending.Clear();
        sequencer.Restart();
        ReplaceRecognizer(new Recognizer(setup.Settings));
        return count;
    }

    /// <summary>Null while no frame has held a measurement, and while decoding catches up after a restart.</summary>
    public SubjectStatus? TakeStatus()
    {
        StatusChanged = false;
        var view = provisional ?? decided;
        if (catchingUpWith is { } shown && !HasCaughtUp(view, shown))
        {
            return null;
        }

        catchingUpWith = null;
        if (nodes.MeasuredAt == MeasuredTime.Zero)
        {
            return null;
        }

        return LiveStatus.Of(Subject, view, nodes, recognizer, Clock);
    }

    public void WriteHistory(HistoryBatch batch) => decided.Write(batch, horizon.At);

    /// <summary>Give it a batch that is stored after the one of <see cref="WriteHistory"/>.</summary>
    public void WriteProvisionalHistory(HistoryBatch batch)
    {
        if (provisional is not { HasHistory: true })
        {
            return;
        }

        provisional.Write(batch, MeasuredTime.MaxValue);
        horizon.CoverSignal(MeasuredTime.Max(nodes.MeasuredAt, provisional.Current?.End ?? MeasuredTime.Zero));
    }

    /// <summary>After <see cref="WriteHistory"/>: a repair is about to write this subject's history up to that time.</summary>
    public void YieldHistory(MeasuredTime until)
    {
        decided.Detach();
        horizon.Cover(until);
        CheckpointChanged = true;
    }

    /// <summary>The piece that was taken from <see cref="Late"/> has been repaired.</summary>
    public void EndRepair()
    {
        Late.Done();
        CheckpointChanged = true;
    }

    public byte[] TakeCheckpoint()
    {
        CheckpointChanged = false;
        return StoredFormat.Write(this, static (writer, decoder) => decoder.Save(writer));
    }

    public void Restore(byte[] state, ElapsedTime now)
    {
        using var reader = new BinaryReader(new MemoryStream(state));
        var saved = DecoderCheckpoint.Read(reader);
        horizon.Cover(saved.Horizon);
        input.Restore(saved.Clock);
        IsHolding = Clock.IsHolding;
        Late.Restore(saved.Late);
        decided = new Decisions(Subject.Key, news, saved.Care) { Minute = saved.Minute, Current = saved.Current };
        sequencer.Pending.AddRange(saved.Pending);
        if (saved.Fingerprint == setup.Fingerprint)
        {
            recognizer.Restore(reader);
        }

        sequencer.Resume(Position, now);
        Move(Trigger.SignalChanged);
    }

    private void Move(Trigger trigger)
    {
        State = (State, trigger) switch
        {
            (_, Trigger.FramesStopped) => DecoderState.Stopped,
            (_, Trigger.SilenceLasted) => DecoderState.Silent,
            (DecoderState.Stopped or DecoderState.Silent, Trigger.Decoded) => State, // Only late frames came.
            _ when sequencer.IsWaiting => DecoderState.Waiting,
            _ when recognizer.IsIdle && sequencer.Pending.Count == 0 => DecoderState.Idle,
            _ => DecoderState.Flowing,
        };

        if (State is not (DecoderState.Stopped or DecoderState.Silent))
        {
            provisional = null;
        }

        if (State == DecoderState.Flowing)
        {
            var nextFrameIn = sequencer.LastDuration < LongestExpectedFrame ? sequencer.LastDuration : LongestExpectedFrame;
            stopsAt = sequencer.LastArrivalAt + nextFrameIn + StoppedAfter;
        }
    }

    private void MarkChanged()
    {
        StatusChanged = true;
        CheckpointChanged = true;
    }

    private bool HasCaughtUp(Decisions view, SubjectStatus shown) =>
        view.Care.PostureUntil >= shown.Care.PostureUntil || nodes.MeasuredAt > shown.MeasuredAt;

    private void Save(BinaryWriter writer)
    {
        var checkpoint = new DecoderCheckpoint(
            horizon.At, Late.Unrepaired, decided.Care, decided.Minute, decided.Current, sequencer.Pending, setup.Fingerprint);
        (checkpoint with { Clock = input.Save() }).Write(writer);
        recognizer.Save(writer);
    }

    private void ReplaceRecognizer(Recognizer successor)
    {
        recognizer = successor;
        horizon.CoverSignal(nodes.MeasuredAt);
        CheckpointChanged = true;
        Move(Trigger.SignalChanged);
    }

    private Recognizer CopyRecognizer()
    {
        var state = StoredFormat.Write(recognizer, static (writer, original) => original.Save(writer));
        using var reader = new BinaryReader(new MemoryStream(state));
        var copy = new Recognizer(setup.Settings);
        copy.Restore(reader);
        return copy;
    }

    private void Queue(Placed placed, ElapsedTime now)
    {
        var frame = placed.Frame;
        var end = frame.End;
        MarkChanged();
        nodes.Note(placed.Source, end + Clock.Shift);

        // Repairs read the journal, which has the device's dates, and nothing that was refused.
        var lateMs = Position.MsSince(frame.Start);
        if (lateMs > Sequencer.ToleranceMs && !placed.Source.IsRefused)
        {
            Late.Add(new MeasuredRange(frame.Start - placed.Offset, MeasuredTime.Min(end, Position) - placed.Offset), now);
            sequencer.NoteLate(frame, lateMs);
        }

        // Until the node has been live, nothing says that refused values are new signal.
        var isBelieved = !placed.Source.IsRefused || Clock.Find(frame.Nodes[0].Node)?.LiveLag is not null;
        if (end > Position && isBelieved)
        {
            sequencer.Add(frame, age: placed.Source.ReceivedAt.AsMeasured() - (end + Clock.Shift), now);
            Move(Trigger.SignalChanged);
        }
    }
}
