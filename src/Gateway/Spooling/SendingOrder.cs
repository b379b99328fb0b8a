using BsnCloud.Domain.Time;

namespace BsnCloud.Gateway.Spooling;

/// <summary>
/// Which frames go next. A frame is live for half a minute after it arrives, and then joins the backlog. Used only under the lock of
/// <see cref="Spool"/>.
/// </summary>
/// <param name="onUnreadable">Told of each frame that is given up because its record is damaged.</param>
internal sealed class SendingOrder(Action onUnreadable)
{
    private const int MaxBatchFrames = 2000;
    private static readonly TimeSpan LiveFor = TimeSpan.FromSeconds(30);

    public Queue<SpoolEntry> Live { get; } = new();

    public Queue<SpoolEntry> Backlog { get; } = new();

    public Batch? NextBatch(int maxBytes, bool preferLive, ElapsedTime now)
    {
        while (Live.TryPeek(out var oldest) && now - oldest.ArrivedAt > LiveFor)
        {
            Backlog.Enqueue(Live.Dequeue());
        }

        if (preferLive)
        {
            return Read(Live, maxBytes) ?? Read(Backlog, maxBytes);
        }

        return Read(Backlog, maxBytes) ?? Read(Live, maxBytes);
    }

    public void ForgetFinished()
    {
        ForgetFinished(Live);
        ForgetFinished(Backlog);
    }

    private static void ForgetFinished(Queue<SpoolEntry> queue)
    {
        while (queue.TryPeek(out var oldest) && !oldest.IsWaiting)
        {
            queue.Dequeue();
        }
    }

    private Batch? Read(Queue<SpoolEntry> queue, int maxBytes)
    {
        var batch = new Batch([], [], IsLive: queue == Live);
        var bytes = 0;
        foreach (var entry in queue.Where(entry => entry.IsWaiting))
        {
            // The first frame goes whatever its size.
            var fits = batch.Frames.Count == 0 || bytes + entry.Length <= maxBytes;
            if (!fits || batch.Frames.Count == MaxBatchFrames)
            {
                break;
            }

            var frame = entry.Segment.Read(entry);
            if (frame is null)
            {
                entry.Acknowledge();
                onUnreadable();
                continue;
            }

            batch.Frames.Add(frame);
            batch.Entries.Add(entry);
            bytes += entry.Length;
        }

        return batch.Frames.Count > 0 ? batch : null;
    }
}
