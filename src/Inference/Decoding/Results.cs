using System.Numerics;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Care;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition;
using BsnCloud.Storage.History;

namespace BsnCloud.Inference.Decoding;

/// <summary>A fall, or the news that the person is up again after the one at <paramref name="AtMs"/>.</summary>
internal readonly record struct FallNews(int SubjectKey, long AtMs, Fall? Fall, long GotUpMs = 0);

/// <summary>Gathers what a recognizer decides for one subject, until it is stored.</summary>
internal sealed class Results(int subjectKey, List<FallNews> news, CareFacts? care = null) : IRecognitionSink
{
    private readonly TrackBuffer postures = new(subjectKey, Track.Posture);
    private readonly TrackBuffer bouts = new(subjectKey, Track.Bout);
    private readonly List<long> turns = [];
    private readonly List<(long MinuteMs, int Steps)> minutes = [];
    private readonly CareTracker tracker = new(care);

    /// <summary>Only history and falls within this count: the rest was decoded for context.</summary>
    public (long FromMs, long ToMs) Range { get; init; } = (0, long.MaxValue);

    /// <summary>The present posture, from when it was taken, with the newest confidence.</summary>
    public LabelledSpan? Current { get; set; }

    public (long MinuteMs, int Steps) Minute { get; set; }

    public CareFacts Care => tracker.Facts;

    public bool HasHistory => postures.IsDirty || bouts.IsDirty || minutes.Count > 0 || turns.Count > 0;

    public void OnPosture(LabelledSpan span)
    {
        const long sameStretchMs = 60_000;
        tracker.OnPosture(span);
        Current = Current is { } held && held.Label == span.Label && span.StartMs - held.EndMs < sameStretchMs
            && span.StartMs >= held.StartMs
            ? span with { StartMs = held.StartMs }
            : span;
        Add(postures, span);
    }

    public void OnBout(LabelledSpan span) => Add(bouts, span);

    public void OnSteps(MeasuredTime atMs, int steps)
    {
        var minuteMs = StepRow.MinuteOf(atMs);
        Minute = (minuteMs, steps + (Minute.MinuteMs == minuteMs ? Minute.Steps : 0));
        minutes.RemoveRange(Math.Max(0, minutes.Count - 1), minutes.Count > 0 && minutes[^1].MinuteMs == minuteMs ? 1 : 0);
        if (minuteMs >= StepRow.MinuteOf(Range.FromMs))
        {
            minutes.Add(Minute);
        }
    }

    public void OnTrunk(MeasuredTime atMs, Vector3 up)
    {
        if (tracker.OnTrunk(atMs, up) is { } turnMs && atMs >= Range.FromMs)
        {
            turns.Add(turnMs);
        }
    }

    public void OnFall(Fall fall)
    {
        if (fall.AtMs >= Range.FromMs && fall.AtMs < Range.ToMs)
        {
            news.Add(new FallNews(subjectKey, fall.AtMs, fall));
        }
    }

    public void OnGotUp(MeasuredTime fallAtMs, MeasuredTime atMs) => news.Add(new FallNews(subjectKey, fallAtMs, null, atMs));

    /// <inheritdoc cref="TrackBuffer.Write"/>
    public void Write(HistoryBatch batch, long horizonMs)
    {
        postures.Write(batch, horizonMs);
        bouts.Write(batch, horizonMs);
        foreach (var (minuteMs, steps) in minutes)
        {
            batch.CountSteps(subjectKey, minuteMs, steps);
        }

        foreach (var atMs in turns)
        {
            batch.Append(subjectKey, Track.Turn, new LabelledSpan(atMs, atMs + 1000, Bout.Turn, 1));
        }

        minutes.Clear();
        turns.Clear();
    }

    public void Detach()
    {
        postures.Detach();
        bouts.Detach();
    }

    private void Add(TrackBuffer track, LabelledSpan span)
    {
        if (span.EndMs > Range.FromMs && span.StartMs < Range.ToMs)
        {
            track.Add(span with { StartMs = Math.Max(span.StartMs, Range.FromMs), EndMs = Math.Min(span.EndMs, Range.ToMs) });
        }
    }
}
