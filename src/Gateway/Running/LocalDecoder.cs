using System.Numerics;
using System.Text.Json;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition;

namespace BsnCloud.Gateway.Running;

/// <summary>Decodes one subject on the gateway, and prints a JSON line for each change of posture and each fall.</summary>
/// <param name="correctionMs">What to add to the frames' times for printing.</param>
internal sealed class LocalDecoder(string subject, RecognizerSettings settings, TextWriter output, Func<long> correctionMs)
    : IRecognitionSink
{
    /// <summary>How long a node that sends frames of its own is waited for.</summary>
    private const long WaitMs = 2000;

    private readonly Recognizer recognizer = new(settings);
    private readonly List<Frame> pending = [];
    private readonly Dictionary<string, long> heardUntilMs = [];
    private LabelledSpan last;

    /// <summary>What the decoder needs and lacks.</summary>
    public IReadOnlyList<string> MissingNodes => last.Label == Posture.Unknown ? recognizer.MissingNodes : [];

    public void Add(Frame frame)
    {
        pending.Insert(pending.FindLastIndex(earlier => earlier.StartMs <= frame.StartMs) + 1, frame);
        var isFirst = heardUntilMs.Count == 0;
        foreach (var source in frame.Nodes.Select(node => node.Node).DefaultIfEmpty(""))
        {
            heardUntilMs[source] = Math.Max(frame.EndMs, heardUntilMs.GetValueOrDefault(source));
        }

        foreach (var silent in heardUntilMs.Where(heard => heard.Value < frame.StartMs - WaitMs).ToList())
        {
            heardUntilMs.Remove(silent.Key);
        }

        recognizer.Advance(pending, isFirst ? frame.StartMs : heardUntilMs.Values.Min(), this);
    }

    public void Finish()
    {
        recognizer.Finish(pending, this);
        recognizer.Rewind();
        heardUntilMs.Clear();
    }

    public void OnPosture(LabelledSpan span)
    {
        if (span.Label != last.Label || span.StartMs - last.EndMs > WaitMs)
        {
            Print(new
            {
                subject,
                type = "posture",
                since = TimeOf(span.StartMs),
                posture = span.Label,
                confidence = Math.Round(span.Confidence, 2),
            });
        }

        last = span;
    }

    public void OnFall(Fall fall) =>
        Print(new { subject, type = "alert", kind = "fall", at = TimeOf(fall.AtMs), raisedAt = TimeOf(fall.DecidedAtMs) });

    public void OnGotUp(MeasuredTime fallAtMs, MeasuredTime atMs) => Print(new { subject, type = "got_up", fallAt = TimeOf(fallAtMs), at = TimeOf(atMs) });

    public void OnBout(LabelledSpan span)
    {
    }

    public void OnSteps(MeasuredTime atMs, int steps)
    {
    }

    public void OnTrunk(MeasuredTime atMs, Vector3 up)
    {
    }

    private DateTime TimeOf(long ms) => DateTimeOffset.FromUnixTimeMilliseconds(ms + correctionMs()).UtcDateTime;

    private void Print<T>(T line)
    {
        output.WriteLine(JsonSerializer.Serialize(line));
        output.Flush();
    }
}
