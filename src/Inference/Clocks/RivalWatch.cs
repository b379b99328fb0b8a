using BsnCloud.Domain;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;

namespace BsnCloud.Inference.Clocks;

/// <summary>
/// Watches a second stream that arrives under a node's name. If either repeats the other's samples, one sensor comes through
/// two gateways, which is harmless. If not, they are two sensors, and only one of them is decoded.
/// </summary>
internal sealed class RivalWatch(Guid gatewayId)
{
    private const double SureFromSeconds = 12;
    private const double MostSeconds = 20;

    /// <summary>Two still sensors echo each other by chance now and then, so one echo only outweighs a few pieces.</summary>
    private const double EchoWeight = 2;

    private static readonly TimeSpan SureAfter = TimeSpan.FromSeconds(11);
    private static readonly TimeSpan GoneAfter = TimeSpan.FromSeconds(25);

    private readonly Marks marks = new();
    private ReceivedTime lastAt;
    private ReceivedTime differsSince;

    /// <summary>The rival's signal that nothing has echoed, less what the echoes have outweighed.</summary>
    private double differentSeconds;

    public Guid GatewayId => gatewayId;

    public bool IsAnotherSensor { get; private set; }

    public static RivalWatch Read(BinaryReader reader) => new(reader.ReadGuid())
    {
        lastAt = new ReceivedTime(reader.ReadInt64()),
        differsSince = new ReceivedTime(reader.ReadInt64()),
        differentSeconds = reader.ReadDouble(),
        IsAnotherSensor = reader.ReadBoolean(),
    };

    public bool IsGone(ReceivedTime now) => (now - lastAt).Duration() > GoneAfter;

    public void NoteRival(Piece piece, Marks ownMarks)
    {
        var signal = piece.Frame.Nodes[0];
        marks.Add(signal, piece.Start);
        lastAt = piece.ReceivedAt;
        if (ownMarks.AreEchoedIn(signal))
        {
            NoteEcho(piece.Duration);
            return;
        }

        if (differentSeconds == 0)
        {
            differsSince = piece.ReceivedAt;
        }

        // Pieces that come all at once, as after an outage, are no proof.
        differentSeconds = Math.Min(MostSeconds, differentSeconds + Math.Min(piece.Duration.TotalSeconds, SureFromSeconds / 3));
        if (differentSeconds >= SureFromSeconds && piece.ReceivedAt - differsSince >= SureAfter)
        {
            IsAnotherSensor = true;
        }
    }

    /// <summary>The rival may be the one that arrives first.</summary>
    public void NoteOwn(NodeSignal signal, TimeSpan duration)
    {
        if (marks.AreEchoedIn(signal))
        {
            NoteEcho(duration);
        }
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteGuid(gatewayId);
        writer.Write(lastAt.UnixMs);
        writer.Write(differsSince.UnixMs);
        writer.Write(differentSeconds);
        writer.Write(IsAnotherSensor);
    }

    private void NoteEcho(TimeSpan duration)
    {
        differentSeconds = Math.Max(0, differentSeconds - (EchoWeight * Math.Max(1, duration.TotalSeconds)));
        if (differentSeconds == 0)
        {
            IsAnotherSensor = false;
        }
    }
}
