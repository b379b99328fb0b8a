using BsnCloud.Domain;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Subjects;
using BsnCloud.Recognition;
using BsnCloud.Storage.History;

namespace BsnCloud.Inference.Decoding;

/// <summary>One subject's live decoding. Only its partition's loop touches it. <c>now</c> is always the machine's tick count.</summary>
internal sealed class SubjectDecoder
{
    private const byte CheckpointVersion = 1;
    private const int IdleAfterMs = 2_000;
    private const int LongestExpectedFrameMs = 3_000;
    private const int ClockAheadMs = 10_000;
    private const int ClockSetBackAfterMs = 3_000;

    private readonly List<FallNews> news;
    private readonly Sequencer sequencer = new();
    private readonly NodeRoll nodes;
    private Results results;
    private Recognizer recognizer;
    private DecoderSetup setup;

    /// <summary>How the last seconds look if nothing more comes. It was decoded on a copy, and later frames overrule it.</summary>
    private Results? provisional;
    private long horizonMs;
    private long? behindSince;

    /// <param name="stored">The status that was last stored, which may be newer than the checkpoint.</param>
    public SubjectDecoder(Subject subject, DecoderSetup setup, SubjectStatus? stored, List<FallNews> news)
    {
        (Subject, this.setup, this.news) = (subject, setup, news);
        (recognizer, nodes, results) = (new Recognizer(setup.Settings), new NodeRoll(stored), new Results(subject.Key, news));
        (Stored, horizonMs) = (stored, stored is null ? 0 : stored.MeasuredAtMs + 1000);
    }

    public Subject Subject { get; private set; }

    public LateRanges Late { get; } = new();

    public bool IsWaiting => sequencer.IsWaiting;

    /// <summary>Before this, no wait runs out and the frames do not count as stopped.</summary>
    public long TimerDueAt { get; private set; }

    public bool StatusChanged { get; private set; }

    public bool CheckpointChanged { get; set; }

    /// <summary>Whether a provisional view waits to be written. It goes in a batch after the decided history.</summary>
    public bool HasProvisionalHistory => provisional?.HasHistory == true;

    public bool IsUnworn => results.Current?.Label == Posture.NotWorn;

    public long PositionMs => recognizer.PositionMs;

    public Guid GatewayId => nodes.GatewayId;

    /// <summary>For decoding the past: what was learnt of the mountings is given, not sought again.</summary>
    public RecognizerSettings RepairSettings => setup.Settings with { Layout = recognizer.LearntLayout };

    private SubjectStatus? Stored { get; set; }

    public void Add(JournalFrame stored, long clockMs, long now)
    {
        var frame = stored.Decode();
        (StatusChanged, CheckpointChanged) = (true, true);
        if (recognizer.PositionMs > clockMs + ClockAheadMs && frame.EndMs < recognizer.PositionMs - ClockAheadMs / 2
            && Math.Abs(frame.EndMs - clockMs) < ClockAheadMs)
        {
            // A frame from a clock that ran ahead must not leave the true ones late for minutes.
            if (now - (behindSince ??= now) >= ClockSetBackAfterMs)
            {
                SetBack(frame.StartMs);
            }
        }

        nodes.Note(frame, stored.GatewayId);
        if (recognizer.PositionMs - frame.StartMs is var lateMs and > Sequencer.ToleranceMs)
        {
            Late.Add(frame.StartMs, Math.Min(frame.EndMs, recognizer.PositionMs), now);
            sequencer.NoteLate(frame, lateMs);
        }

        if (frame.EndMs > recognizer.PositionMs)
        {
            sequencer.Add(frame, clockMs - frame.EndMs, now);
            (provisional, behindSince) = (null, null);
        }
    }

    /// <summary>Decodes what is ready.</summary>
    public void Advance(long now)
    {
        var before = recognizer.PositionMs;
        recognizer.Advance(sequencer.Pending, sequencer.Ready(now), results);
        TimerDueAt = sequencer.IsWaiting ? now : sequencer.LastArrivalAt + IdleAfterMs;
        (StatusChanged, CheckpointChanged) = (StatusChanged || recognizer.PositionMs != before,
            CheckpointChanged || recognizer.PositionMs != before);
    }

    /// <summary>Whether frames have stopped coming, and their last seconds are still undecided.</summary>
    public bool HasStopped(long now) => provisional is null && !(recognizer.IsIdle && sequencer.Pending.Count == 0)
        && now - sequencer.LastArrivalAt >= IdleAfterMs + Math.Min(sequencer.LastDurationMs, LongestExpectedFrameMs);

    /// <summary>Decides the last seconds on a copy: they may hold a fall.</summary>
    public void DecideProvisionally()
    {
        provisional = new Results(Subject.Key, news, results.Care) { Current = results.Current, Minute = results.Minute };
        Copy().Finish([.. sequencer.Pending], provisional);
        StatusChanged = true;
    }

    public void Configure(Subject subject, DecoderSetup wanted)
    {
        if (wanted.Fingerprint != setup.Fingerprint)
        {
            // The old decoder ends where it stands, and the new one starts on the frames that are pending.
            recognizer.Finish([], results);
            (recognizer, setup, provisional) = (new Recognizer(wanted.Settings), wanted, null);
            horizonMs = Math.Max(horizonMs, nodes.MeasuredAtMs + 1000);
            CheckpointChanged = true;
        }

        (Subject, StatusChanged) = (subject, true);
    }

    /// <summary>After the recognizer has thrown: drops it and the frames that it held, and returns how many those were.</summary>
    public int SetAside()
    {
        var count = sequencer.Pending.Count;
        sequencer.Pending.Clear();
        sequencer.Restart();
        (recognizer, provisional, CheckpointChanged) = (new Recognizer(setup.Settings), null, true);
        horizonMs = Math.Max(horizonMs, nodes.MeasuredAtMs + 1000);
        return count;
    }

    /// <summary>Null while no frame has held a measurement.</summary>
    public SubjectStatus? TakeStatus()
    {
        StatusChanged = false;
        var view = provisional ?? results;

        // While frames are decoded again after a restart, the tile must not go back in time.
        if (Stored is { } stored && view.Care.PostureUntilMs is var untilMs && !(untilMs >= stored.Care.PostureUntilMs)
            && nodes.MeasuredAtMs <= stored.MeasuredAtMs)
        {
            return null;
        }

        Stored = null;
        return nodes.MeasuredAtMs == 0 ? null : new SubjectStatus(
            Subject.Key,
            nodes.MeasuredAtMs,
            view.Current?.Label,
            view.Current?.StartMs ?? nodes.MeasuredAtMs,
            view.Current?.Confidence ?? 0,
            nodes.GatewayId,
            nodes.Statuses(Subject.Monitoring.LowBatteryLevel, recognizer.IsUnworn),
            view.Current is null ? [] : recognizer.MissingNodes,
            view.Care);
    }

    public void WriteHistory(HistoryBatch batch) => results.Write(batch, horizonMs);

    public void WriteProvisionalHistory(HistoryBatch batch)
    {
        provisional!.Write(batch, long.MaxValue);
        horizonMs = Math.Max(horizonMs, Math.Max(nodes.MeasuredAtMs, provisional.Current?.EndMs ?? 0) + 1000);
    }

    /// <summary>After <see cref="WriteHistory"/>: someone else is about to write this subject's history up to that time.</summary>
    public void Yield(long untilMs)
    {
        results.Detach();
        (horizonMs, CheckpointChanged) = (Math.Max(horizonMs, untilMs), true);
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(CheckpointVersion);
        writer.Write(horizonMs);
        Late.Save(writer);
        results.Care.Write(writer);
        writer.Write(results.Minute.MinuteMs);
        writer.Write(results.Minute.Steps);
        writer.WriteList(results.Current is { } current ? [current] : Array.Empty<LabelledSpan>(), static (to, span) =>
        {
            to.Write(span.StartMs);
            to.Write(span.EndMs);
            to.Write(span.Label);
            to.Write(span.Confidence);
        });
        writer.WriteList(sequencer.Pending, static (to, frame) =>
        {
            to.Write(frame.StartMs);
            to.WriteBlock(BinaryFrames.WriteSignal(frame));
        });
        writer.Write(setup.Fingerprint);
        recognizer.Save(writer);
    }

    public void Restore(BinaryReader reader, long now)
    {
        StoredFormat.Expect(reader, CheckpointVersion, "checkpoint");
        horizonMs = Math.Max(horizonMs, reader.ReadInt64());
        Late.Restore(reader);
        results = new Results(Subject.Key, news, Domain.Care.CareFacts.Read(reader))
        {
            Minute = (reader.ReadInt64(), reader.ReadInt32()),
            Current = reader.ReadList(static from => (LabelledSpan?)new LabelledSpan(
                from.ReadInt64(), from.ReadInt64(), from.ReadString(), from.ReadSingle())).FirstOrDefault(),
        };
        sequencer.Pending.AddRange(reader.ReadList(static from =>
            from.ReadInt64() is var startMs ? BinaryFrames.ReadSignal(from.ReadBlock(), "", startMs) : null!));
        if (reader.ReadString() == setup.Fingerprint)
        {
            recognizer.Restore(reader);
        }

        sequencer.Resume(recognizer.PositionMs, now);
    }

    private Recognizer Copy() => StoredFormat.Read(StoredFormat.Write(recognizer, static (writer, original) => original.Save(writer)), reader =>
    {
        var copy = new Recognizer(setup.Settings);
        copy.Restore(reader);
        return copy;
    });

    private void SetBack(long toMs)
    {
        recognizer.Finish(sequencer.Pending, results);
        horizonMs = Math.Max(horizonMs, recognizer.PositionMs);
        recognizer.Rewind();
        sequencer.Restart();
        nodes.SetBack(toMs);
        Stored = null;
    }
}
