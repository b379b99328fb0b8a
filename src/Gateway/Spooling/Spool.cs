using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;

namespace BsnCloud.Gateway.Spooling;

/// <summary>Keeps frames on disk until they are acknowledged. Any thread may append; one takes and acknowledges.</summary>
internal sealed class Spool : IDisposable
{
    private const double BytesPerMebibyte = 1 << 20;
    private const int NoSpace = 28;
    private const int QuotaExceeded = 122;
    private const int WindowsDiskFull = unchecked((int)0x80070070);

    private readonly Lock gate = new();
    private readonly SendingOrder order;
    private readonly SegmentFiles files;
    private readonly long limitBytes;
    private readonly TimeProvider clock;
    private readonly Action<int, string> onLoss;

    /// <param name="onLoss">Told how many frames were lost, and why.</param>
    public Spool(SpoolFolder folder, long limitBytes, TimeProvider clock, Action<int, string> onLoss)
    {
        this.limitBytes = limitBytes;
        this.clock = clock;
        this.onLoss = onLoss;
        order = new SendingOrder(onUnreadable: () => Lose(1, "the disk returned damaged data"));
        files = new SegmentFiles(folder, limitBytes);
        files.Load(order.Backlog, onDamage: (frames, path) => Lose(frames, $"{path} is damaged, as after a power cut"));
        Tidy();
    }

    public SpoolSize Size
    {
        get
        {
            lock (gate)
            {
                return new SpoolSize(files.Waiting, order.Live.Count, files.Bytes);
            }
        }
    }

    /// <summary>The frame outlives this process from now on, and a power cut after the next <see cref="Flush"/>.</summary>
    public void Append(Frame frame, bool provisional)
    {
        var record = SpoolRecord.Write(frame, provisional);
        lock (gate)
        {
            while (!files.IsEmpty && files.Bytes + record.Length > limitBytes)
            {
                DropOldest($"the spool has reached its limit of {limitBytes / BytesPerMebibyte:0.##} MiB, so the oldest frames go");
            }

            // The newest frames may hold a fall, so a full disk costs the oldest.
            var failure = TryWrite(record, provisional);
            var isDiskFull = failure?.HResult is NoSpace or QuotaExceeded or WindowsDiskFull;
            if (isDiskFull && !files.IsEmpty)
            {
                DropOldest("the disk is full, so the oldest frames go");
                failure = TryWrite(record, provisional);
            }

            if (failure is not null)
            {
                Lose(1, $"the spool cannot be written: {failure.Message}");
            }
        }
    }

    /// <summary>The oldest live frames or the oldest of the backlog, whichever is preferred and there. They stay in the spool.</summary>
    public Batch? Peek(int maxBytes, bool preferLive)
    {
        lock (gate)
        {
            return order.NextBatch(maxBytes, preferLive, clock.ElapsedNow());
        }
    }

    public void Acknowledge(Batch batch)
    {
        lock (gate)
        {
            batch.Entries.ForEach(entry => entry.Acknowledge());
            Tidy();
        }
    }

    /// <summary>Moves this run's provisional frames in time, on disk too, so that a resend after a crash has the same times.</summary>
    public void Correct(TimeSpan correction)
    {
        lock (gate)
        {
            files.Correct(correction);
            try
            {
                files.StoreCorrections();
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                // The frames are sent with the correction all the same. Each flush tries again, and tells if it fails.
            }
        }
    }

    public void Flush()
    {
        List<Segment> due;
        lock (gate)
        {
            due = files.TakeUnflushed();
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

        lock (gate)
        {
            files.StoreCorrections();
        }
    }

    public void Dispose()
    {
        try
        {
            Flush();
        }
        finally
        {
            lock (gate)
            {
                files.Dispose();
                order.ForgetFinished();
            }
        }
    }

    /// <returns>Why the record was not written, or null.</returns>
    private Exception? TryWrite(byte[] record, bool provisional)
    {
        try
        {
            order.Live.Enqueue(files.Append(record, provisional, clock.ElapsedNow()));
            return null;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return failure;
        }
    }

    private void DropOldest(string cause)
    {
        Lose(files.WaitingInOldest, cause);
        files.DeleteOldest();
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
        files.DeleteFinished();
        order.ForgetFinished();
    }
}
