using System.Numerics;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;

namespace BsnCloud.Recognition;

/// <summary>Keeps all that a recognizer decides, with neighbouring spans of one label joined.</summary>
public sealed class Timeline : IRecognitionSink
{
    public List<LabelledSpan> Postures { get; } = [];

    public List<LabelledSpan> Bouts { get; } = [];

    public List<Fall> Falls { get; } = [];

    /// <summary>When the person was up again, by the time of the fall.</summary>
    public Dictionary<MeasuredTime, MeasuredTime> GotUp { get; } = [];

    /// <summary>By the start of the minute.</summary>
    public Dictionary<MeasuredTime, int> Steps { get; } = [];

    public static Timeline Of(IEnumerable<Frame> frames, RecognizerSettings? settings = null)
    {
        var timeline = new Timeline();
        new Recognizer(settings ?? new RecognizerSettings()).Run(frames, timeline);
        return timeline;
    }

    public static void Append(List<LabelledSpan> spans, LabelledSpan span)
    {
        if (spans.Count > 0 && spans[^1].IsContinuedBy(span))
        {
            spans[^1] = spans[^1].Join(span);
        }
        else
        {
            spans.Add(span);
        }
    }

    public void OnPosture(LabelledSpan span) => Append(Postures, span);

    public void OnBout(LabelledSpan span) => Append(Bouts, span);

    public void OnSteps(MeasuredTime at, int steps)
    {
        var minute = at.FloorTo(TimeSpan.FromMinutes(1));
        Steps[minute] = Steps.GetValueOrDefault(minute) + steps;
    }

    public void OnTrunk(MeasuredTime at, Vector3 up)
    {
    }

    public void OnFall(Fall fall) => Falls.Add(fall);

    public void OnGotUp(MeasuredTime fallAt, MeasuredTime at) => GotUp[fallAt] = at;
}
