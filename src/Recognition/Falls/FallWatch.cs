using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Body;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Falls;

/// <summary>Finds falls with the <see cref="FallDetector"/>, and deals with the impacts that one whole window does not settle.</summary>
internal sealed class FallWatch(ModelSet models) : IStage
{
    /// <summary>By then another node, or this one if it is back, has judged the same fall whole, which is the better account.</summary>
    private const int UnjudgedWaitsMs = 3_500;

    private readonly FallDetector detector = new(models);
    private FormerLayout? former;

    public byte SavedSinceVersion => 2;

    /// <summary>A <see cref="CutImpact"/>. It is told only once frames follow it, because a file may end anywhere.</summary>
    public Fall? Unjudged { get; private set; }

    public void OnTick(BodySignal signal, IRecognitionSink sink)
    {
        Watch(signal, sink);
        if (former is not null)
        {
            former.Follow(signal);
            Watch(former.Signal, sink);
            if (former.IsOver)
            {
                former = null;
            }
        }

        // The distance counts either way, because the clock may have been set back meanwhile.
        if (Unjudged is { } fall && signal.Frames.Count > 0 && Math.Abs(signal.End.MsSince(fall.At)) >= UnjudgedWaitsMs)
        {
            Unjudged = null;
            sink.OnFall(fall);
        }
    }

    public void Flush(IRecognitionSink sink) => former = null;

    /// <summary>At a change of layout, goes on for a few seconds with the old one too, if that had a trunk node more.</summary>
    public void KeepWatchingFormerTrunks(BodySignal oldSignal, BodyLayout oldLayout, BodyLayout newLayout)
    {
        bool LeavesTrunk(NodeTrack node) => node.IsTrunk && newLayout.SiteOf(node.Id)?.IsTrunk() != true;

        if (oldSignal.Nodes.Exists(node => node.Acceleration.IsRecent && LeavesTrunk(node)))
        {
            former = FormerLayout.Of(oldSignal, oldLayout);
        }
    }

    public void Save(BinaryWriter writer)
    {
        writer.WriteFall(Unjudged);
        writer.Write(former is not null);
        former?.Write(writer);
    }

    public void Restore(BinaryReader reader)
    {
        Unjudged = reader.ReadFall();
        var hasFormer = reader.ReadBoolean();
        former = hasFormer ? FormerLayout.Read(reader) : null;
    }

    private void Watch(BodySignal signal, IRecognitionSink sink)
    {
        foreach (var node in signal.Nodes)
        {
            if (!node.IsTrunk)
            {
                continue;
            }

            Unjudged ??= CutImpact.Find(signal, node, detector);
            if (ImpactWindow.EndingInTick(node.Acceleration) is { } newer && detector.Judge(signal, node, newer) is { } fall)
            {
                sink.OnFall(fall);
            }
        }
    }
}
