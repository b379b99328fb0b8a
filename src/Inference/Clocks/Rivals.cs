using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;

namespace BsnCloud.Inference.Clocks;

/// <summary>A node's rival streams, one for each gateway, so that a harmless copy cannot hide another sensor.</summary>
internal sealed class Rivals : List<RivalWatch>
{
    public void Note(Piece piece, Marks ownMarks)
    {
        var rival = Find(watch => watch.GatewayId == piece.GatewayId);
        if (rival is null)
        {
            rival = new RivalWatch(piece.GatewayId);
            Add(rival);
        }

        rival.NoteRival(piece, ownMarks);
    }

    public void NoteOwn(NodeSignal signal, TimeSpan duration)
    {
        foreach (var rival in this)
        {
            rival.NoteOwn(signal, duration);
        }
    }

    public void ForgetGone(ReceivedTime now)
    {
        for (var i = Count - 1; i >= 0; i--)
        {
            if (this[i].IsGone(now))
            {
                RemoveAt(i);
            }
        }
    }
}
