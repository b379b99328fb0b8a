using System.Numerics;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition.Falls;
using BsnCloud.Recognition.Postures;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition;

/// <summary>Stands between the stages and the caller, and adds what holds for every decoder: steps, wear, and each fall's story.</summary>
internal sealed class Findings(StepCounter steps) : IStage, IRecognitionSink
{
    private const float NotWornConfidence = 0.8f;

    private readonly FallStory story = new();

    /// <summary>The stretches in which no node showed life, until the postures have passed them.</summary>
    private readonly List<(long FromMs, long ToMs)> unworn = [];
    private bool hasThigh;

    public IRecognitionSink Target { get; set; } = null!;

    public void OnTick(BodySignal signal, IRecognitionSink sink)
    {
        var (present, lifeless) = (0, 0);
        NodeTrack? trunk = null;
        foreach (var node in signal.Nodes)
        {
            if (node.Acceleration.IsPresent)
            {
                (present, lifeless) = (present + 1, lifeless + (node.IsLifeless ? 1 : 0));
                trunk = node.IsTrunk && !node.IsLifeless && trunk?.Site != Site.Waist ? node : trunk;
            }
        }

        hasThigh = signal.At(Site.Thigh) is { Orientation.HasUp: true };
        if (present > 0 && lifeless == present)
        {
            if (unworn.Count == 0 || unworn[^1].ToMs != signal.StartMs)
            {
                unworn.Add((signal.StartMs, 0));
            }

            unworn[^1] = (unworn[^1].FromMs, signal.EndMs);
        }

        if (trunk is not null && signal.EndMs % 1000 == 0)
        {
            Target.OnTrunk(signal.EndMs, trunk.Gravity);
        }
    }

    public void OnPosture(LabelledSpan span)
    {
        while (unworn.Count > 0 && unworn[0].ToMs <= span.StartMs)
        {
            unworn.RemoveAt(0);
        }

        span = unworn.Count > 0 && unworn[0].FromMs < span.EndMs
            ? span with { Label = Posture.NotWorn, Confidence = NotWornConfidence }
            : span;
        Target.OnPosture(span);
        story.OnPosture(span, hasThigh, Target);
        if (steps.Take(span) is var count and > 0)
        {
            Target.OnSteps(span.StartMs, count);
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

    public void OnSteps(MeasuredTime atMs, int steps) => Target.OnSteps(atMs, steps);

    public void OnTrunk(MeasuredTime atMs, Vector3 up) => Target.OnTrunk(atMs, up);

    public void OnGotUp(MeasuredTime fallAtMs, MeasuredTime atMs) => Target.OnGotUp(fallAtMs, atMs);

    public void Save(BinaryWriter writer)
    {
        story.Save(writer);
        writer.Write7BitEncodedInt(unworn.Count);
        writer.WriteValues<(long, long)>(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(unworn));
    }

    public void Restore(BinaryReader reader)
    {
        story.Restore(reader);
        for (var left = reader.Read7BitEncodedInt(); left > 0; left--)
        {
            unworn.Add((reader.ReadInt64(), reader.ReadInt64()));
        }
    }
}
