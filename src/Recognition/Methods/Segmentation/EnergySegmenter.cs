using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Methods.Segmentation;

/// <summary>
/// Splits time into activity and rest: each node's level against its adaptive threshold, a vote, then transient elimination.
/// </summary>
internal sealed class EnergySegmenter(SegmentationSettings settings) : IStage
{
    /// <summary>Lets one node of three carry a vote of a third, however that is rounded.</summary>
    private const float RoundingSlack = 1e-3f;

    private readonly PerNode<ActivityLevel> levels = new();
    private TransientElimination bout;
    private bool hasSignal;
    private MeasuredTime emittedUntil;
    private MeasuredTime dataEnd;

    /// <summary>Both windows are centred, so a sample is judged half of each later.</summary>
    private int DelaySamples => (ActivityLevel.DeviationWindow + settings.AdaptiveWindow) / 2;

    public void OnTick(BodySignal signal, IRecognitionSink sink)
    {
        Span<int> votes = stackalloc int[SampleTrack.PerTick];
        var voters = CollectVotes(signal, votes);
        if (voters == 0)
        {
            Flush(sink);
            return;
        }

        if (!hasSignal)
        {
            hasSignal = true;
            bout = TransientElimination.AtRest(settings.TransientWindow);
            emittedUntil = signal.Covered.From;
        }

        dataEnd = signal.Covered.To;
        var votesNeeded = (voters * settings.VotingShare) - RoundingSlack;
        for (var i = 0; i < votes.Length; i++)
        {
            var isOver = bout.Take(moves: votes[i] >= votesNeeded, settings.TransientWindow);
            if (isOver)
            {
                Emit(CertainUntil(signal, samplesTaken: i + 1), sink);
                bout.StartNextBout();
            }
        }

        Emit(CertainUntil(signal, samplesTaken: votes.Length), sink);
    }

    public void Flush(IRecognitionSink sink)
    {
        if (hasSignal)
        {
            Emit(dataEnd, sink);
            hasSignal = false;
        }
    }

    public void Save(BinaryWriter writer)
    {
        levels.Save(writer);
        writer.Write(hasSignal);
        writer.Write(bout.IsActive);
        writer.WriteTime(emittedUntil);
        writer.WriteTime(dataEnd);
        writer.Write(bout.Dissent);
        writer.Write(bout.Quiet);
    }

    public void Restore(BinaryReader reader)
    {
        levels.Restore(reader);
        hasSignal = reader.ReadBoolean();
        bout.IsActive = reader.ReadBoolean();
        emittedUntil = reader.ReadTime();
        dataEnd = reader.ReadTime();
        bout.Dissent = reader.ReadInt32();
        bout.Quiet = reader.ReadInt32();
    }

    /// <summary>Returns how many nodes voted.</summary>
    private int CollectVotes(BodySignal signal, Span<int> votes)
    {
        var voters = 0;
        foreach (var node in signal.Nodes)
        {
            if (node.Acceleration.IsPresent)
            {
                levels[node].Vote(node, settings, votes);
                voters++;
            }
        }

        return voters;
    }

    /// <summary>How far the present bout surely reaches, once so many of the tick's samples have voted.</summary>
    private MeasuredTime CertainUntil(BodySignal signal, int samplesTaken) =>
        signal.Start.PlusMs((samplesTaken - bout.Dissent - DelaySamples) * SampleTrack.SampleMs);

    private void Emit(MeasuredTime until, IRecognitionSink sink)
    {
        var end = MeasuredTime.Min(until, dataEnd);
        if (end > emittedUntil)
        {
            sink.OnBout(new LabelledSpan(emittedUntil, end, bout.IsActive ? Bout.Activity : Bout.Rest, Confidence: 1));
            emittedUntil = end;
        }
    }
}
