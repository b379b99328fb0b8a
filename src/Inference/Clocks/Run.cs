using BsnCloud.Domain;
using BsnCloud.Domain.Time;

namespace BsnCloud.Inference.Clocks;

/// <summary>A node's newest stretch of unbroken signal, by the device's dates, and the short holes before it.</summary>
internal sealed class Run
{
    /// <summary>Pieces this near each other count as touching.</summary>
    public static readonly TimeSpan Tolerance = TimeSpan.FromMilliseconds(250);

    private static readonly TimeSpan Exactly = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan StragglersWithin = TimeSpan.FromSeconds(20);

    private readonly List<MeasuredRange> holes = [];

    public MeasuredTime From { get; private set; }

    public MeasuredTime To { get; private set; }

    /// <summary>The key that brought its newest piece.</summary>
    public Guid GatewayId { get; private set; }

    public bool Touches(Piece piece) => (piece.Start - To).Duration() <= Tolerance;

    /// <summary>Another gateway's dates may touch the end by chance. Those of a sensor that roams meet it exactly.</summary>
    public bool IsContinuedBy(Piece piece) => piece.GatewayId == GatewayId ? Touches(piece) : (piece.Start - To).Duration() <= Exactly;

    public bool HasPassed(Piece piece) => piece.Start < To - Tolerance;

    public bool HoldsStartOf(Piece piece) => HasPassed(piece) && piece.Start >= From - Tolerance;

    public bool HasHoleFor(Piece piece) => holes.Exists(hole => piece.Start >= hole.From - Tolerance && piece.End <= hole.To + Tolerance);

    public void Grow(MeasuredTime to, Guid gatewayId)
    {
        To = to;
        GatewayId = gatewayId;
    }

    /// <summary>Begins again after a gap, if the piece leaves one.</summary>
    public void SkipTo(Piece piece)
    {
        if (piece.Start <= To + Tolerance)
        {
            return;
        }

        // Only a short hole is kept for stragglers: a clock that steps back can land in a long one.
        holes.RemoveAll(old => old.To < To - StragglersWithin);
        if (piece.Start - To <= StragglersWithin)
        {
            holes.Add(new MeasuredRange(To, piece.Start));
        }

        From = piece.Start;
        To = piece.Start;
    }

    /// <summary>Begins again under dates that have nothing to do with the earlier ones.</summary>
    public void Restart(MeasuredTime start)
    {
        holes.Clear();
        From = start;
        To = start;
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(From.UnixMs);
        writer.Write(To.UnixMs);
        writer.WriteGuid(GatewayId);
    }

    public void Restore(BinaryReader reader)
    {
        From = new MeasuredTime(reader.ReadInt64());
        To = new MeasuredTime(reader.ReadInt64());
        GatewayId = reader.ReadGuid();
    }
}
