using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Body;
using BsnCloud.Recognition.Signals;
using BsnCloud.Recognition.Wearing;

namespace BsnCloud.Recognition.Falls;

/// <summary>Finds falls with the <see cref="FallDetector"/>, and deals with the impacts that one whole window does not settle.</summary>
internal sealed class FallWatch(ModelSet models) : IStage
{
    /// <summary>By then another node, or this one if it is back, has judged the same fall whole, which is the better account.</summary>
    private const int UnjudgedWaitsMs = 3_500;

    private readonly FallDetector detector = new(models);
    private readonly PerNode<NodeDrop> drops = new();
    private readonly PerNode<NodePocketing> pocketings = new();
    private FormerLayout? former;

    public byte SavedSinceVersion => 2;

    /// <summary>A <see cref="CutImpact"/>. It is told only once frames follow it, because a file may end anywhere.</summary>
    public Fall? Unjudged { get; private set; }

    public void OnTick(BodySignal signal, IRecognitionSink sink)
    {
        foreach (var node in signal.Nodes)
        {
            Watch(signal, node, sink);
        }

        if (former is not null)
        {
            WatchFormer(former, signal, sink);
        }

        // The distance counts either way, because the clock may have been set back meanwhile.
        if (Unjudged is { } fall && signal.Frames.Count > 0 && Math.Abs(signal.End.MsSince(fall.At)) >= UnjudgedWaitsMs)
        {
            Unjudged = null;
            sink.OnFall(fall);
        }
    }

    public void Flush(IRecognitionSink sink) => former = null;

    /// <summary>Goes on for a few seconds with the old layout too, if a node has left the trunk.</summary>
    public void NoteNewLayout(BodySignal oldSignal, BodyLayout oldLayout, BodySignal signal)
    {
        foreach (var node in signal.Nodes)
        {
            var before = oldSignal.Nodes[node.Index];
            if (before.IsTrunk && !node.IsTrunk && before.Acceleration.IsRecent)
            {
                former = FormerLayout.Of(oldSignal, oldLayout);
            }

            if (before.IsTrunk != node.IsTrunk)
            {
                drops[node].Restate(node, signal.ReadUntil);
            }
        }
    }

    public void Save(BinaryWriter writer)
    {
        drops.Save(writer);
        pocketings.Save(writer);
        writer.WriteFall(Unjudged);
        writer.Write(former is not null);
        former?.Write(writer);
    }

    public void Restore(BinaryReader reader)
    {
        drops.Restore(reader);
        pocketings.Restore(reader);
        Unjudged = reader.ReadFall();
        var hasFormer = reader.ReadBoolean();
        former = hasFormer ? FormerLayout.Read(reader) : null;
    }

    private static void Tell(Fall? fall, IRecognitionSink sink)
    {
        if (fall is not null)
        {
            sink.OnFall(fall);
        }
    }

    private void Watch(BodySignal signal, NodeTrack node, IRecognitionSink sink)
    {
        Tell(drops[node].Follow(node, signal), sink);
        Tell(pocketings[node].Follow(node, signal, models), sink);
        if (node.IsTrunk)
        {
            Unjudged ??= CutImpact.Find(signal, node, detector);
        }

        if (node.Site is null || ImpactWindow.EndingInTick(node.Acceleration) is not { } newer)
        {
            return;
        }

        var fall = node.IsTrunk ? detector.Judge(signal, node, newer) : null;
        if (Drop.Explains(signal, node, newer))
        {
            drops[node].Begin(node, signal, fall);
        }
        else if (fall is not null && !pocketings[node].Holds(fall, node.Acceleration.Window(ImpactWindow.Length, newer)))
        {
            sink.OnFall(fall);
        }
    }

    /// <summary>For these few seconds nothing can be followed up, so no fall waits.</summary>
    private void WatchFormer(FormerLayout old, BodySignal signal, IRecognitionSink sink)
    {
        old.Follow(signal);
        foreach (var node in old.Signal.Nodes)
        {
            var hasLeftTrunk = node.IsTrunk && signal.Find(node.Id) is not { IsTrunk: true };
            if (!hasLeftTrunk)
            {
                continue;
            }

            Unjudged ??= CutImpact.Find(old.Signal, node, detector);
            if (ImpactWindow.EndingInTick(node.Acceleration) is { } newer && !Drop.Explains(old.Signal, node, newer))
            {
                Tell(detector.Judge(old.Signal, node, newer), sink);
            }
        }

        if (old.IsOver)
        {
            former = null;
        }
    }
}
