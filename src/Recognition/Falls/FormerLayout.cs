using BsnCloud.Domain;
using BsnCloud.Domain.Body;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Falls;

/// <summary>
/// The signal as the previous layout read it, kept up for a few seconds after a node has lost its place on the trunk, so that
/// an impact from before the change is still judged.
/// </summary>
internal sealed class FormerLayout
{
    /// <summary>An impact's window, and the frames that were on their way at the change.</summary>
    private const int WatchedTicks = 16;

    private readonly BodyLayout layout;
    private int ticksLeft;

    private FormerLayout(BodyLayout layout, int ticksLeft)
    {
        this.layout = layout;
        this.ticksLeft = ticksLeft;
        Signal = new BodySignal(layout);
    }

    public BodySignal Signal { get; }

    public bool IsOver => ticksLeft == 0;

    public static FormerLayout Of(BodySignal signal, BodyLayout layout)
    {
        var former = new FormerLayout(layout, WatchedTicks);
        SignalHandover.CopyAlike(signal, former.Signal);
        return former;
    }

    public static FormerLayout Read(BinaryReader reader)
    {
        var layout = new BodyLayout(reader.ReadString(), reader.ReadList(ReadSetup));
        var former = new FormerLayout(layout, reader.Read7BitEncodedInt());
        former.Signal.Restore(reader, Recognizer.Version);
        return former;
    }

    /// <summary>Takes the tick that the present signal has just taken.</summary>
    public void Follow(BodySignal present)
    {
        Signal.Take(present.Start, present.Frames);
        ticksLeft--;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(layout.Mounting);
        writer.WriteList(layout.Nodes, (to, setup) =>
        {
            to.Write(setup.Node);
            to.Write(setup.Placement);
            to.Write(layout.MountingOf(setup.Node));
        });
        writer.Write7BitEncodedInt(ticksLeft);
        Signal.Save(writer);
    }

    private static NodeSetup ReadSetup(BinaryReader reader) => new(reader.ReadString(), reader.ReadString(), reader.ReadString());
}
