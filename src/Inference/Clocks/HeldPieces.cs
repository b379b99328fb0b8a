using BsnCloud.Domain.Time;

namespace BsnCloud.Inference.Clocks;

/// <summary>Pieces of one node that did not join on, in the order of their arrival, and what they show when taken together.</summary>
internal sealed class HeldPieces : List<Piece>
{
    private static readonly TimeSpan Jitter = TimeSpan.FromSeconds(1);

    public TimeSpan Duration => new(this.Sum(piece => piece.Duration.Ticks));

    /// <summary>Whether they came one after another as fast as they were measured.</summary>
    public bool KeepPace
    {
        get
        {
            var took = this[^1].ReceivedAt - this[0].ReceivedAt;
            var measuredMeanwhile =
                new TimeSpan(this.Where(piece => piece.ReceivedAt != this[0].ReceivedAt).Sum(piece => piece.Duration.Ticks));
            return took >= Jitter / 2 && (measuredMeanwhile - took).Duration() <= Jitter;
        }
    }

    /// <summary>Whether two of them give different values for the same time, as frames that are dated by their arrival do.</summary>
    public bool Contradict()
    {
        var sorted = this.OrderBy(piece => piece.Start).ToList();
        for (var i = 1; i < sorted.Count; i++)
        {
            var overlap = sorted[i - 1].End - sorted[i].Start;
            var overlaps = overlap > Run.Tolerance || overlap > sorted[i].Duration / 2;
            if (overlaps && Marks.Compare(sorted[i - 1].Frame, sorted[i].Frame) == Likeness.Different)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Keeps the pieces of that gateway, or else of the one that came first, and returns the rest.</summary>
    public List<Piece> TakeOutOtherGateways(Guid preferred)
    {
        var kept = Exists(piece => piece.GatewayId == preferred) ? preferred : this[0].GatewayId;
        var others = FindAll(piece => piece.GatewayId != kept);
        RemoveAll(piece => piece.GatewayId != kept);
        return others;
    }

    /// <summary>Whether the piece was sent again, as after a lost acknowledgement.</summary>
    public bool Include(Piece piece) =>
        Exists(held => held.Start == piece.Start && held.End == piece.End && Marks.Compare(held.Frame, piece.Frame) == Likeness.Same);

    public bool AreContinuedBy(Piece piece) => Count > 0 && (piece.Start - this[^1].End).Duration() <= Run.Tolerance;

    public bool HaveWaited(TimeSpan wait, ReceivedTime now) => Count > 0 && (now - this[0].ReceivedAt).Duration() >= wait;
}
