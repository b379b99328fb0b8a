using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition;

/// <summary>Carries a subject's recent signal, and what is known of each node, over to another layout.</summary>
internal static class SignalHandover
{
    /// <param name="to">A new signal. Each node gets the index that it had.</param>
    public static void Copy(BodySignal from, BodyLayout fromLayout, BodySignal to, BodyLayout toLayout)
    {
        var between = new BodySignal(fromLayout);
        CopyAlike(from, between);
        foreach (var node in from.Nodes)
        {
            var site = toLayout.SiteOf(node.Id);
            var isTrunk = site?.IsTrunk() == true;
            if (isTrunk != node.IsTrunk)
            {
                between.Nodes[node.Index] = MovedTo(site, node);
            }
        }

        CopyAlike(between, to);
        foreach (var node in to.Nodes)
        {
            if (node.Mounting.Up is not null)
            {
                node.Orientation = Orientation.Of(node.Mounting);
            }
            else if (node.Site is null)
            {
                node.Orientation = Orientation.Unknown;
            }
        }
    }

    /// <summary>For a new signal whose layout has the same nodes on the trunk.</summary>
    public static void CopyAlike(BodySignal from, BodySignal to) =>
        StoredValues.Copy(from.Save, reader => to.Restore(reader, Recognizer.Version));

    /// <summary>A trunk keeps more samples than a limb, so neither restores the other's: they are played to a new track.</summary>
    private static NodeTrack MovedTo(Site? site, NodeTrack node)
    {
        var moved = new NodeTrack(node.Id, site, node.Mounting, node.Index) { IsLifeless = node.IsLifeless };
        var track = node.Acceleration;
        if (!track.IsRecent)
        {
            return moved;
        }

        var measured = new NodeSignal(node.Id) { Acceleration = MeasuredPart(track) };
        for (var tick = 0; tick < track.Samples.Length / SampleTrack.PerTick; tick++)
        {
            moved.Add(measured, offsetMs: -tick * BodySignal.TickMs, SampleTrack.RateHz);
            moved.CloseTick();
        }

        return moved;
    }

    private static Triaxial MeasuredPart(SampleTrack track)
    {
        var count = Math.Max(0, track.Samples.Length - track.MissingRun);
        var axes = new Triaxial(new short[count], new short[count], new short[count]);
        for (var i = 0; i < count; i++)
        {
            var thousandths = track.Samples[i] * (float)Sample.PerG;
            axes.X[i] = (short)MathF.Round(thousandths.X);
            axes.Y[i] = (short)MathF.Round(thousandths.Y);
            axes.Z[i] = (short)MathF.Round(thousandths.Z);
        }

        return axes;
    }
}
