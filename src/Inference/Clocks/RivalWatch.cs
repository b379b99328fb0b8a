using BsnCloud.Domain;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;

namespace BsnCloud.Inference.Clocks;

/// <summary>
/// Watches a second stream that arrives under a node's name. If either repeats the other's samples, one sensor comes through
/// two gateways, which is harmless. If not, they are two sensors, and only one of them is decoded.
/// </summary>
internal sealed class RivalWatch(Guid gatewayId, ReceivedTime since)
{
    private const int LeastPieces = 3;
    private static readonly TimeSpan SureAfter = TimeSpan.FromSeconds(12);
    private static readonly TimeSpan GoneAfter = TimeSpan.FromSeconds(25);

    private readonly Marks marks = new();
    private ReceivedTime differsSince = since;
    private ReceivedTime lastAt = since;
    private int pieces;

    public Guid GatewayId => gatewayId;

    public bool IsAnotherSensor => pieces >= LeastPieces && lastAt - differsSince >= SureAfter;

    public static RivalWatch Read(BinaryReader reader) => new(reader.ReadGuid(), new ReceivedTime(reader.ReadInt64()))
    {
        lastAt = new ReceivedTime(reader.ReadInt64()),
        pieces = reader.ReadInt32(),
    };

    public bool IsGone(ReceivedTime now) => (now - lastAt).Duration() > GoneAfter;

    public void NoteRival(Piece piece, Marks ownMarks)
    {
        var signal = piece.Frame.Nodes[0];
        marks.Add(signal, piece.Start);
        lastAt = piece.ReceivedAt;
        pieces = Math.Min(pieces + 1, LeastPieces);
        if (ownMarks.AreEchoedIn(signal))
        {
            differsSince = piece.ReceivedAt;
        }
    }

    /// <summary>The rival may be the one that arrives first.</summary>
    public void NoteOwn(NodeSignal signal, ReceivedTime receivedAt)
    {
        if (marks.AreEchoedIn(signal))
        {
            differsSince = receivedAt;
        }
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteGuid(gatewayId);
        writer.Write(differsSince.UnixMs);
        writer.Write(lastAt.UnixMs);
        writer.Write(pieces);
    }
}
