using BsnCloud.Domain.Time;

namespace BsnCloud.Gateway.Spooling;

/// <summary>The files of a spool, oldest first. Used only under the lock of <see cref="Spool"/>.</summary>
internal sealed class SegmentFiles(SpoolFolder folder, long limitBytes) : IDisposable
{
    /// <summary>A full spool drops a whole file, which must be a small part of it.</summary>
    private const int FewestSegments = 16;
    private const int LargestSegmentBytes = 16 << 20;

    private readonly long fullSegmentBytes = Math.Min(limitBytes / FewestSegments, LargestSegmentBytes);
    private readonly List<Segment> segments = [];
    private readonly HashSet<Segment> unflushed = [];
    private readonly HashSet<Segment> uncorrected = [];
    private readonly HashSet<Segment> withUnstoredCorrection = [];
    private Segment? active;

    public bool IsEmpty => segments.Count == 0;

    public long Bytes => segments.Sum(segment => segment.Length);

    public int Waiting => segments.Sum(segment => segment.Waiting);

    public int WaitingInOldest => segments[0].Waiting;

    /// <summary>Opens the files that earlier runs left, or none of them.</summary>
    /// <param name="onDamage">Told how many frames of which file cannot be read.</param>
    public void Load(Queue<SpoolEntry> waiting, Action<int, string> onDamage)
    {
        try
        {
            foreach (var path in folder.Segments())
            {
                segments.Add(Segment.Load(path, waiting, out var damaged));
                onDamage(damaged, path);
            }
        }
        catch
        {
            segments.ForEach(segment => segment.Dispose());
            throw;
        }
    }

    public SpoolEntry Append(byte[] record, bool provisional, ElapsedTime now)
    {
        if (active is null || active.IsDeleted || active.Length >= fullSegmentBytes)
        {
            active = Segment.Create(folder.NextSegment());
            segments.Add(active);
        }

        var entry = active.Append(record, now);
        unflushed.Add(active);
        if (provisional)
        {
            uncorrected.Add(active);
        }

        return entry;
    }

    public void Correct(TimeSpan correction)
    {
        if (correction != TimeSpan.Zero)
        {
            foreach (var segment in uncorrected)
            {
                segment.Correct(correction);
                withUnstoredCorrection.Add(segment);
            }
        }

        uncorrected.Clear();
    }

    /// <summary>After a failure, the next call tries again.</summary>
    public void StoreCorrections()
    {
        foreach (var segment in withUnstoredCorrection.Where(segment => !segment.IsDeleted))
        {
            segment.StoreCorrection();
        }

        withUnstoredCorrection.Clear();
    }

    /// <summary>The files with new frames, which the caller is to flush.</summary>
    public List<Segment> TakeUnflushed()
    {
        var due = unflushed.Where(segment => segment.Waiting > 0).ToList();
        unflushed.Clear();
        return due;
    }

    public void DeleteOldest()
    {
        segments[0].Delete();
        segments.RemoveAt(0);
    }

    /// <summary>Deletes the files in which nothing waits, except the one that is being written.</summary>
    public void DeleteFinished()
    {
        foreach (var segment in segments)
        {
            if (segment.Waiting == 0 && segment != active)
            {
                segment.Delete();
            }
        }

        segments.RemoveAll(segment => segment.IsDeleted);
        uncorrected.RemoveWhere(segment => segment.IsDeleted);
    }

    public void Dispose()
    {
        active = null;
        DeleteFinished();
        segments.ForEach(segment => segment.Dispose());
    }
}
