using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition;

/// <summary>Carries a subject's recent signal, and what is known of each node, over to another layout.</summary>
internal static class SignalHandover
{
    /// <param name="to">A new signal. Each node gets the index that it had.</param>
    public static void Copy(BodySignal from, BodyLayout fromLayout, BodySignal to, BodyLayout toLayout, MeasuredTime position)
    {
        var between = new BodySignal(fromLayout);
        CopyAlike(from, between);
        foreach (var node in from.Nodes)
        {
            var isTrunk = toLayout.SiteOf(node.Id)?.IsTrunk() == true;
            if (isTrunk != node.IsTrunk)
            {
                between.Nodes[node.Index] = MovedTo(toLayout, node, position);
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
    private static NodeTrack MovedTo(BodyLayout layout, NodeTrack node, MeasuredTime position)
    {
        var track = node.Acceleration;
        var start = position.PlusMs(-track.Samples.Length * SampleTrack.SampleMs);
        var measured = new NodeSignal(node.Id) { Acceleration = MeasuredPart(track) };
        Frame[] frames = [new(Subject: "", start, SampleTrack.RateHz, [measured], Links: [])];
        var replay = new BodySignal(layout);
        for (var tick = start; tick < position; tick = replay.End)
        {
            replay.Take(tick, frames);
        }

        var moved = replay.Nodes[0];
        moved.IsLifeless = node.IsLifeless;
        return moved;
    }

    private static Triaxial MeasuredPart(SampleTrack track)
    {
        var length = track.Samples.Length;
        var axes = new Triaxial(MissingSamples(length), MissingSamples(length), MissingSamples(length));
        var measured = track.IsRecent ? length - track.MissingRun : 0;
        for (var i = 0; i < measured; i++)
        {
            var thousandths = track.Samples[i] * (float)Sample.PerG;
            axes.X[i] = (short)MathF.Round(thousandths.X);
            axes.Y[i] = (short)MathF.Round(thousandths.Y);
            axes.Z[i] = (short)MathF.Round(thousandths.Z);
        }

        return axes;
    }

    private static short[] MissingSamples(int length) => [.. Enumerable.Repeat(Sample.Missing, length)];
}
