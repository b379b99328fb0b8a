using BsnCloud.Domain;

namespace BsnCloud.Inference.Decoding;

/// <summary>The stretches of a subject's history for which frames came after the live decoder had passed.</summary>
internal sealed class LateRanges
{
    private const long JoinWithinMs = 60_000;
    private const long LongestPieceMs = 2 * 3_600_000;
    private const int QuietMs = 500;
    private const int MostWaitMs = 4_000;

    private readonly List<(long FromMs, long ToMs)> ranges = [];
    private (long FromMs, long ToMs)? taken;
    private long firstAt;
    private long lastAt;

    public void Add(long fromMs, long toMs, long now)
    {
        (firstAt, lastAt) = (ranges.Count == 0 ? now : firstAt, now);
        for (var i = ranges.Count - 1; i >= 0; i--)
        {
            if (ranges[i].FromMs <= toMs + JoinWithinMs && fromMs <= ranges[i].ToMs + JoinWithinMs)
            {
                (fromMs, toMs) = (Math.Min(fromMs, ranges[i].FromMs), Math.Max(toMs, ranges[i].ToMs));
                ranges.RemoveAt(i);
            }
        }

        ranges.Add((fromMs, toMs));
    }

    /// <summary>Whether late frames have stopped coming, or have waited long enough.</summary>
    public bool IsDue(long now) => taken is null && ranges.Count > 0 && (now - lastAt >= QuietMs || now - firstAt >= MostWaitMs);

    /// <summary>The newest piece, where a fall matters most. It stays in checkpoints until <see cref="Done"/>.</summary>
    public (long FromMs, long ToMs) Take(long now)
    {
        var newest = ranges.MaxBy(range => range.ToMs);
        ranges.Remove(newest);
        taken = (Math.Max(newest.FromMs, newest.ToMs - LongestPieceMs), newest.ToMs);
        ranges.AddRange(taken.Value.FromMs > newest.FromMs ? [(newest.FromMs, taken.Value.FromMs)] : []);
        firstAt = now;
        return taken.Value;
    }

    public void Done() => taken = null;

    public void Save(BinaryWriter writer) => writer.WriteList(taken is { } piece ? [.. ranges, piece] : ranges, static (to, range) =>
    {
        to.Write(range.FromMs);
        to.Write(range.ToMs);
    });

    public void Restore(BinaryReader reader) => ranges.AddRange(reader.ReadList(static from => (from.ReadInt64(), from.ReadInt64())));
}
