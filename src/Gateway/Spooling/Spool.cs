using BsnCloud.Domain.Frames;

namespace BsnCloud.Gateway.Spooling;

/// <summary>Frames to send, and the entries to acknowledge for them.</summary>
internal sealed record Batch(List<Frame> Frames, List<SpoolEntry> Entries, bool IsLive);

/// <summary>
/// Keeps frames on disk until they are acknowledged. A frame is live for half a minute after it arrives, and then joins the backlog.
/// Any thread may append; one takes and acknowledges.
/// </summary>
internal sealed class Spool : IDisposable
{
    private const int MaxBatchFrames = 2000;
    private const int LargestSegmentBytes = 16 << 20;
    private const int NoSpace = 28;
    private const int QuotaExceeded = 122;
    private const int WindowsDiskFull = unchecked((int)0x80070070);
    private static readonly TimeSpan LiveFor = TimeSpan.FromSeconds(30);

    private readonly Lock gate = new();
    private readonly List<Segment> segments = [];
    private readonly Queue<SpoolEntry> live = new();
    private readonly Queue<SpoolEntry> backlog = new();
    private readonly SpoolFolder folder;
    private readonly long limitBytes;
    private readonly TimeProvider clock;
    private readonly Action<int, string> onLoss;
    private readonly HashSet<Segment> unflushed = [];
    private readonly HashSet<Segment> uncorrected = [];
    private Segment? active;

    /// <param name="onLoss">Told how many frames were lost, and why.</param>
    public Spool(SpoolFolder folder, long limitBytes, TimeProvider clock, Action<int, string> onLoss)
    {
        (this.folder, this.limitBytes, this.clock, this.onLoss) = (folder, limitBytes, clock, onLoss);
        try
        {
            foreach (var path in folder.Segments())
            {
                segments.Add(Segment.Load(path, backlog, out var damaged));
                Lose(damaged, $"{path} is damaged, as after a power cut");
            }
        }
        catch
        {
            segments.ForEach(segment => segment.Dispose());
            throw;
        }

        Tidy();
    }

    public (int Frames, int Live, long Bytes) Size
    {
        get
        {
            lock (gate)
            {
                return (segments.Sum(segment => segment.Waiting), live.Count, Bytes);
            }
        }
    }

    private long Bytes => segments.Sum(segment => segment.Length);

    /// <summary>The frame outlives this process from now on, and a power cut after the next <see cref="Flush"/>.</summary>
    public void Append(Frame frame, bool provisional)
    {
        var record = SpoolRecord.Write(frame, provisional);
        lock (gate)
        {
            while (segments.Count > 0 && Bytes + record.Length > limitBytes)
            {
                DropOldest($"the spool has reached its limit of {limitBytes / 1048576.0:0.##} MiB, so the oldest frames go");
            }

            // The newest frames may hold a fall, so a full disk costs the oldest.
            var failure = TryWrite(record, provisional);
            if (segments.Count > 0 && failure?.HResult is NoSpace or QuotaExceeded or WindowsDiskFull)
            {
                DropOldest("the disk is full, so the oldest frames go");
                failure = TryWrite(record, provisional);
            }

            Lose(failure is null ? 0 : 1, $"the spool cannot be written: {failure?.Message}");
        }
    }

    /// <summary>The oldest live frames or the oldest of the backlog, whichever is preferred and there. They stay in the spool.</summary>
    public Batch? Peek(int maxBytes, bool preferLive)
    {
        lock (gate)
        {
            while (live.TryPeek(out var oldest) && clock.GetElapsedTime(oldest.ArrivedAt) > LiveFor)
            {
                backlog.Enqueue(live.Dequeue());
            }

            return Read(preferLive ? live : backlog, maxBytes) ?? Read(preferLive ? backlog : live, maxBytes);
        }
    }

    public void Acknowledge(Batch batch)
    {
        lock (gate)
        {
            batch.Entries.ForEach(Remove);
            Tidy();
        }
    }

    /// <summary>Moves this run's provisional frames in time.</summary>
    public void Correct(long byMs)
    {
        lock (gate)
        {
            foreach (var segment in byMs == 0 ? [] : uncorrected)
            {
                segment.Correct(byMs);
            }

            uncorrected.Clear();
        }
    }

    public void Flush()
    {
        List<Segment> due;
        lock (gate)
        {
            due = [.. unflushed.Where(segment => segment.Waiting > 0)];
            unflushed.Clear();
        }

        foreach (var segment in due)
        {
            try
            {
                segment.Flush();
            }
            catch (ObjectDisposedException)
            {
                // Its frames were acknowledged meanwhile.
            }
        }
    }

    public void Dispose()
    {
        Flush();
        lock (gate)
        {
            active = null;
            Tidy();
            segments.ForEach(segment => segment.Dispose());
        }
    }

    private Exception? TryWrite(byte[] record, bool provisional)
    {
        try
        {
            if (active is not { IsDeleted: false } || active.Length >= Math.Min(limitBytes / 16, LargestSegmentBytes))
            {
                segments.Add(active = Segment.Create(folder.NextSegment()));
            }

            live.Enqueue(active.Append(record, clock.GetTimestamp()));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return failure;
        }

        unflushed.Add(active);
        if (provisional)
        {
            uncorrected.Add(active);
        }

        return null;
    }

    private Batch? Read(Queue<SpoolEntry> queue, int maxBytes)
    {
        var (batch, bytes) = (new Batch([], [], queue == live), 0);
        foreach (var entry in queue.Where(entry => entry.IsWaiting))
        {
            if (batch.Frames.Count == MaxBatchFrames || (batch.Frames.Count > 0 && bytes + entry.Length > maxBytes))
            {
                break;
            }

            if (entry.Segment.Read(entry) is not { } frame)
            {
                Remove(entry);
                Lose(1, "the disk returned damaged data");
                continue;
            }

            batch.Frames.Add(frame);
            batch.Entries.Add(entry);
            bytes += entry.Length;
        }

        return batch.Frames.Count > 0 ? batch : null;
    }

    private static void Remove(SpoolEntry entry)
    {
        if (entry.IsWaiting)
        {
            entry.IsAcknowledged = true;
            entry.Segment.Acknowledge(entry);
        }
    }

    private void DropOldest(string cause)
    {
        Lose(segments[0].Waiting, cause);
        segments[0].Delete();
        segments.RemoveAt(0);
        Tidy();
    }

    private void Lose(int frames, string cause)
    {
        if (frames > 0)
        {
            onLoss(frames, cause);
        }
    }

    private void Tidy()
    {
        segments.FindAll(segment => segment.Waiting == 0 && segment != active).ForEach(segment => segment.Delete());
        segments.RemoveAll(segment => segment.IsDeleted);
        uncorrected.RemoveWhere(segment => segment.IsDeleted);
        foreach (var queue in (ReadOnlySpan<Queue<SpoolEntry>>)[live, backlog])
        {
            while (queue.TryPeek(out var oldest) && !oldest.IsWaiting)
            {
                queue.Dequeue();
            }
        }
    }
}
