using System.Numerics;
using System.Text.Json;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition;

namespace BsnCloud.Gateway.Running;

/// <summary>Decodes one subject on the gateway, and prints a JSON line for each change of posture and each fall.</summary>
/// <param name="onServerClock">Corrects the frames' times for printing.</param>
internal sealed class LocalDecoder(
    string subject, RecognizerSettings settings, TextWriter output, Func<MeasuredTime, MeasuredTime> onServerClock) : IRecognitionSink
{
    /// <summary>Stands for the sender of a frame that holds only links.</summary>
    private const string NoNode = "";

    /// <summary>How long a node that sends frames of its own is waited for.</summary>
    private static readonly TimeSpan Wait = TimeSpan.FromSeconds(2);

    private readonly Recognizer recognizer = new(settings);
    private readonly List<Frame> pending = [];
    private readonly Dictionary<string, MeasuredTime> heardUntil = [];
    private LabelledSpan last;

    /// <summary>What the decoder needs and lacks.</summary>
    public IReadOnlyList<string> MissingNodes => last.Label == Posture.Unknown ? recognizer.MissingNodes : [];

    public void Add(Frame frame)
    {
        var lastEarlier = pending.FindLastIndex(other => other.Start <= frame.Start);
        pending.Insert(lastEarlier + 1, frame);

        // At first it is not known which other nodes will send, so nothing is decoded yet.
        var isFirst = heardUntil.Count == 0;
        NoteSenders(frame);
        var completeUntil = isFirst ? frame.Start : heardUntil.Values.Min();
        recognizer.Advance(pending, completeUntil, this);
    }

    public void Finish()
    {
        recognizer.Finish(pending, this);
        recognizer.Rewind();
        heardUntil.Clear();
    }

    public void OnPosture(LabelledSpan span)
    {
        var followsGap = span.Start - last.End > Wait;
        if (span.Label != last.Label || followsGap)
        {
            Print(new
            {
                subject,
                type = "posture",
                since = TimeOf(span.Start),
                posture = span.Label,
                confidence = Math.Round(span.Confidence, 2),
            });
        }

        last = span;
    }

    public void OnFall(Fall fall) =>
        Print(new { subject, type = "alert", kind = "fall", at = TimeOf(fall.At), raisedAt = TimeOf(fall.DecidedAt) });

    public void OnGotUp(MeasuredTime fallAt, MeasuredTime at) =>
        Print(new { subject, type = "got_up", fallAt = TimeOf(fallAt), at = TimeOf(at) });

    public void OnBout(LabelledSpan span)
    {
    }

    public void OnSteps(MeasuredTime at, int steps)
    {
    }

    public void OnTrunk(MeasuredTime at, Vector3 up)
    {
    }

    /// <summary>Notes how far the frame's nodes have been heard, and stops waiting for those that have fallen silent.</summary>
    private void NoteSenders(Frame frame)
    {
        foreach (var node in frame.Nodes.Select(signal => signal.Node).DefaultIfEmpty(NoNode))
        {
            heardUntil[node] = MeasuredTime.Max(frame.End, heardUntil.GetValueOrDefault(node));
        }

        foreach (var silent in heardUntil.Where(heard => heard.Value < frame.Start - Wait).ToList())
        {
            heardUntil.Remove(silent.Key);
        }
    }

    private DateTime TimeOf(MeasuredTime time) => onServerClock(time).ToDateTimeOffset().UtcDateTime;

    private void Print<T>(T line)
    {
        output.WriteLine(JsonSerializer.Serialize(line));
        output.Flush();
    }
}
