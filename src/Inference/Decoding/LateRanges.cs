using BsnCloud.Domain.Time;

namespace BsnCloud.Inference.Decoding;

/// <summary>The stretches of a subject's history for which frames came after the live decoder had passed, by the device's dates.</summary>
internal sealed class LateRanges
{
    private static readonly TimeSpan JoinWithin = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan LongestPiece = TimeSpan.FromHours(2);
    private static readonly TimeSpan QuietAfter = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(4);

    private readonly List<MeasuredRange> waiting = [];
    private MeasuredRange? inRepair;
    private ElapsedTime lastAddedAt;

    public ElapsedTime WaitingSince { get; private set; }

    /// <summary>What a checkpoint must keep.</summary>
    public IReadOnlyList<MeasuredRange> Unrepaired => inRepair is { } piece ? [.. waiting, piece] : waiting;

    public void Add(MeasuredRange range, ElapsedTime now)
    {
        if (waiting.Count == 0)
        {
            WaitingSince = now;
        }

        lastAddedAt = now;
        for (var i = waiting.Count - 1; i >= 0; i--)
        {
            var other = waiting[i];
            if (other.From <= range.To + JoinWithin && range.From <= other.To + JoinWithin)
            {
                range = new MeasuredRange(MeasuredTime.Min(range.From, other.From), MeasuredTime.Max(range.To, other.To));
                waiting.RemoveAt(i);
            }
        }

        waiting.Add(range);
    }

    /// <summary>They have waited through a restart, so they are due at once.</summary>
    public void Restore(IEnumerable<MeasuredRange> ranges) => waiting.AddRange(ranges);

    /// <summary>Whether late frames have stopped coming, or have waited long enough.</summary>
    public bool IsDue(ElapsedTime now)
    {
        if (waiting.Count == 0 || inRepair is not null)
        {
            return false;
        }

        return now - lastAddedAt >= QuietAfter || now - WaitingSince >= LongestWait;
    }

    /// <summary>The newest piece, where a fall matters most. It stays in checkpoints until <see cref="Done"/>.</summary>
    public MeasuredRange Take(ElapsedTime now)
    {
        var newest = waiting.MaxBy(range => range.To);
        var piece = newest with { From = MeasuredTime.Max(newest.From, newest.To - LongestPiece) };
        waiting.Remove(newest);
        if (piece.From > newest.From)
        {
            waiting.Add(newest with { To = piece.From });
        }

        inRepair = piece;
        WaitingSince = now;
        return piece;
    }

    public void Done() => inRepair = null;
}
