using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Postures;

/// <summary>Counts the bounces of the node nearest the waist. They are steps where the posture is a gait.</summary>
internal sealed class StepCounter(bool offline) : IStage
{
    /// <summary>Longer than any decoder takes to name a posture online.</summary>
    private const int OnlineKeptMs = 64 * BodySignal.TickMs;

    /// <summary>The filter reads each sample against the one this many before.</summary>
    private const int Lag = 2;

    private readonly BounceFilter filter = new();
    private readonly Queue<MeasuredTime> bounces = new();

    public void OnTick(BodySignal signal, IRecognitionSink sink)
    {
        if (NearestTheWaist(signal) is { } node)
        {
            var samples = node.Acceleration.Window(SampleTrack.PerTick + Lag);
            for (var i = 0; i < SampleTrack.PerTick; i++)
            {
                var isBounce = filter.Take(samples[i + Lag].W - samples[i].W);
                if (isBounce)
                {
                    bounces.Enqueue(signal.Start.PlusMs(i * SampleTrack.SampleMs));
                }
            }
        }

        if (!offline)
        {
            RemoveBefore(signal.Start.PlusMs(-OnlineKeptMs));
        }
    }

    /// <summary>The steps in a span that has just been decided.</summary>
    public int Take(LabelledSpan span)
    {
        var count = 0;
        while (bounces.TryPeek(out var bounce) && bounce < span.End)
        {
            bounces.Dequeue();
            if (bounce >= span.Start)
            {
                count++;
            }
        }

        return Posture.IsAmbulating(span.Label) ? count : 0;
    }

    public void Save(BinaryWriter writer)
    {
        filter.Save(writer);
        writer.Write7BitEncodedInt(bounces.Count);
        foreach (var bounce in bounces)
        {
            writer.WriteTime(bounce);
        }
    }

    public void Restore(BinaryReader reader)
    {
        filter.Restore(reader);
        var count = reader.Read7BitEncodedInt();
        for (var i = 0; i < count; i++)
        {
            bounces.Enqueue(reader.ReadTime());
        }
    }

    /// <summary>Sites are numbered from the waist outwards.</summary>
    private static NodeTrack? NearestTheWaist(BodySignal signal)
    {
        NodeTrack? nearest = null;
        foreach (var node in signal.Nodes)
        {
            if (!node.IsWorn || node.Site is null)
            {
                continue;
            }

            if (nearest is null || node.Site < nearest.Site)
            {
                nearest = node;
            }
        }

        return nearest;
    }

    private void RemoveBefore(MeasuredTime moment)
    {
        while (bounces.TryPeek(out var oldest) && oldest < moment)
        {
            bounces.Dequeue();
        }
    }
}
