using BsnCloud.Domain;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;

namespace BsnCloud.Inference.Clocks;

/// <summary>The stream's part of a checkpoint. Pace, marks and holes are left out: a few seconds of signal give them again.</summary>
internal sealed partial class NodeStream
{
    public static NodeStream Read(BinaryReader reader)
    {
        var stream = new NodeStream(reader.ReadString(), ReadSpan(reader));
        stream.run.Restore(reader);
        stream.HeardAt = new ReceivedTime(reader.ReadInt64());
        stream.WasDisturbed = reader.ReadBoolean();
        stream.LiveLag = reader.ReadBoolean() ? ReadSpan(reader) : null;
        stream.rivals.AddRange(reader.ReadList(RivalWatch.Read));
        stream.held.AddRange(reader.ReadList(ReadPiece));
        return stream;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Node);
        writer.Write(Offset.Ticks);
        run.Save(writer);
        writer.Write(HeardAt.UnixMs);
        writer.Write(WasDisturbed);
        writer.Write(LiveLag is not null);
        if (LiveLag is { } lag)
        {
            writer.Write(lag.Ticks);
        }

        writer.WriteList(rivals, static (to, rival) => rival.Write(to));
        writer.WriteList(held, WritePiece);
    }

    private static TimeSpan ReadSpan(BinaryReader reader) => new(reader.ReadInt64());

    private static Piece ReadPiece(BinaryReader reader)
    {
        var start = new MeasuredTime(reader.ReadInt64());
        var frame = BinaryFrames.ReadSignal(reader.ReadBlock(), "", start);
        return new Piece(frame, reader.ReadGuid(), new ReceivedTime(reader.ReadInt64()), IsRefused: reader.ReadBoolean());
    }

    private static void WritePiece(BinaryWriter writer, Piece piece)
    {
        writer.Write(piece.Start.UnixMs);
        writer.WriteBlock(BinaryFrames.WriteSignal(piece.Frame));
        writer.WriteGuid(piece.GatewayId);
        writer.Write(piece.ReceivedAt.UnixMs);
        writer.Write(piece.IsRefused);
    }
}
