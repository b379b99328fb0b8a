using System.Numerics;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Care;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition;
using BsnCloud.Storage.History;

namespace BsnCloud.Inference.Decoding;

/// <summary>The steps counted so far in the minute that begins at <paramref name="Start"/>.</summary>
internal readonly record struct MinuteSteps(MeasuredTime Start, int Steps);

/// <summary>Gathers what a recognizer decides for one subject, until it is stored.</summary>
internal sealed class Decisions(int subjectKey, FallNews news, CareFacts? care = null) : IRecognitionSink
{
    private static readonly TimeSpan OneMinute = TimeSpan.FromMinutes(1);

    /// <summary>A posture that is the same after a shorter gap than this was held all along.</summary>
    private static readonly TimeSpan SameStretchWithin = TimeSpan.FromMinutes(1);

    /// <summary>A turn is a moment, but history holds spans.</summary>
    private static readonly TimeSpan TurnLength = TimeSpan.FromSeconds(1);

    private readonly TrackBuffer postures = new(subjectKey, Track.Posture);
    private readonly TrackBuffer bouts = new(subjectKey, Track.Bout);
    private readonly List<MeasuredTime> turns = [];
    private readonly List<MinuteSteps> minutes = [];
    private readonly CareTracker tracker = new(care);

    /// <summary>Only history and falls within this count: the rest was decoded for context.</summary>
    public MeasuredRange Range { get; init; } = MeasuredRange.All;

    /// <summary>Where to note each rise after lying within the range, if anywhere.</summary>
    public List<MeasuredTime>? Rises { get; init; }

    /// <summary>The present posture, from when it was taken, with the newest confidence.</summary>
    public LabelledSpan? Current { get; set; }

    public MinuteSteps Minute { get; set; }

    public CareFacts Care => tracker.Facts;

    public bool HasHistory => postures.HasUnwritten || bouts.HasUnwritten || minutes.Count > 0 || turns.Count > 0;

    public void OnPosture(LabelledSpan span)
    {
        var roseBefore = Care.Bed.RoseAt;
        tracker.OnPosture(span);
        if (Rises is not null && Care.Bed.RoseAt is { } roseAt && roseAt != roseBefore && Range.Contains(roseAt))
        {
            Rises.Add(roseAt);
        }

        if (Current is { } held && Continues(held, span))
        {
            Current = span with { Start = held.Start };
        }
        else
        {
            Current = span;
        }

        AddWithinRange(postures, span);
    }

    public void OnBout(LabelledSpan span) => AddWithinRange(bouts, span);

    public void OnSteps(MeasuredTime at, int steps)
    {
        var start = at.FloorTo(OneMinute);
        var earlierSteps = Minute.Start == start ? Minute.Steps : 0;
        Minute = new MinuteSteps(start, earlierSteps + steps);
        if (minutes.Count > 0 && minutes[^1].Start == start)
        {
            minutes[^1] = Minute;
        }
        else if (start >= Range.From.FloorTo(OneMinute))
        {
            minutes.Add(Minute);
        }
    }

    public void OnTrunk(MeasuredTime at, Vector3 up)
    {
        if (tracker.OnTrunk(at, up) is { } turnedAt && at >= Range.From)
        {
            turns.Add(turnedAt);
        }
    }

    public void OnFall(Fall fall)
    {
        if (Range.Contains(fall.At))
        {
            news.AddFall(subjectKey, fall);
        }
    }

    public void OnGotUp(MeasuredTime fallAt, MeasuredTime at) => news.AddGotUp(subjectKey, fallAt, at);

    /// <inheritdoc cref="TrackBuffer.Write"/>
    public void Write(HistoryBatch batch, MeasuredTime horizon)
    {
        postures.Write(batch, horizon);
        bouts.Write(batch, horizon);
        foreach (var minute in minutes)
        {
            batch.CountSteps(subjectKey, minute.Start, minute.Steps);
        }

        foreach (var turnedAt in turns)
        {
            batch.Append(subjectKey, Track.Turn, new LabelledSpan(turnedAt, turnedAt + TurnLength, Bout.Turn, 1));
        }

        minutes.Clear();
        turns.Clear();
    }

    /// <inheritdoc cref="TrackBuffer.Detach"/>
    public void Detach()
    {
        postures.Detach();
        bouts.Detach();
    }

    private static bool Continues(LabelledSpan held, LabelledSpan next) =>
        next.Label == held.Label && next.Start >= held.Start && next.Start - held.End < SameStretchWithin;

    private void AddWithinRange(TrackBuffer track, LabelledSpan span)
    {
        if (span.End > Range.From && span.Start < Range.To)
        {
            track.Add(span with { Start = MeasuredTime.Max(span.Start, Range.From), End = MeasuredTime.Min(span.End, Range.To) });
        }
    }
}
