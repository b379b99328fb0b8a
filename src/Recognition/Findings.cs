using System.Numerics;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition.Falls;
using BsnCloud.Recognition.Postures;
using BsnCloud.Recognition.Signals;
using BsnCloud.Recognition.Wearing;

namespace BsnCloud.Recognition;

/// <summary>
/// Stands between the stages and the caller, and adds what holds for every decoder: steps, wear, and each fall's story.
/// </summary>
internal sealed class Findings(StepCounter stepCounter) : IStage, IRecognitionSink
{
    private const float NotWornConfidence = 0.8f;
    private const int TrunkReportMs = 1000;

    private readonly FallStory story = new();
    private readonly UnwornStretches unworn = new();
    private bool hasThigh;

    /// <summary>The caller's sink, which may be another at each call.</summary>
    public IRecognitionSink Target
    {
        get => field ?? throw new InvalidOperationException("The findings have no target.");
        set;
    }

    public void OnTick(BodySignal signal, IRecognitionSink sink)
    {
        hasThigh = signal.At(Site.Thigh) is { Orientation.HasUp: true };
        unworn.Note(signal);
        if (signal.End.IsMultipleOf(TrunkReportMs) && WornTrunk(signal) is { } trunk)
        {
            Target.OnTrunk(signal.End, trunk.Gravity);
        }
    }

    public void OnPosture(LabelledSpan span)
    {
        unworn.ForgetUntil(span.Start);
        if (unworn.AnyStartsBefore(span.End))
        {
            span = span with { Label = Posture.NotWorn, Confidence = NotWornConfidence };
        }

        Target.OnPosture(span);
        story.OnPosture(span, hasThigh, Target);
        var steps = stepCounter.Take(span);
        if (steps > 0)
        {
            Target.OnSteps(span.Start, steps);
        }
    }

    public void OnFall(Fall fall)
    {
        if (story.Tell(fall) is { } told)
        {
            Target.OnFall(told);
        }
    }

    public void OnBout(LabelledSpan span) => Target.OnBout(span);

    public void OnSteps(MeasuredTime at, int steps) => Target.OnSteps(at, steps);

    public void OnTrunk(MeasuredTime at, Vector3 up) => Target.OnTrunk(at, up);

    public void OnGotUp(MeasuredTime fallAt, MeasuredTime at) => Target.OnGotUp(fallAt, at);

    public void Save(BinaryWriter writer)
    {
        story.Save(writer);
        unworn.Save(writer);
    }

    public void Restore(BinaryReader reader)
    {
        story.Restore(reader);
        unworn.Restore(reader);
    }

    private static NodeTrack? WornTrunk(BodySignal signal)
    {
        NodeTrack? trunk = null;
        foreach (var node in signal.Nodes)
        {
            if (node.IsWorn && node.IsBetterTrunkThan(trunk))
            {
                trunk = node;
            }
        }

        return trunk;
    }
}
