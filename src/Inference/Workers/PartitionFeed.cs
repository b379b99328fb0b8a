using System.Threading.Channels;
using BsnCloud.Domain.Journal;
using BsnCloud.Messaging;
using BsnCloud.Storage.Background;
using BsnCloud.Storage.Journal;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Inference.Workers;

/// <summary>A partition's arrivals, each once and in order: from the bus while that keeps up, and else from the journal.</summary>
internal sealed partial class PartitionFeed(int partition, long done, ArrivalLog log, FrameReceiver bus, ILogger<PartitionFeed> logger)
{
    private const int MostFramesARead = 2_000;
    private const long Unknown = -1;

    private readonly Channel<Arrival> inbox =
        Channel.CreateBounded<Arrival>(new BoundedChannelOptions(256) { FullMode = BoundedChannelFullMode.DropOldest });

    private readonly Wakeup wakeup = new();

    /// <summary>The journal's newest sequence number at the last poll.</summary>
    private long head;

    /// <summary>What the journal held at the poll before last, which the bus has had time to bring.</summary>
    private long overdue = Unknown;

    /// <summary>The last sequence number given out.</summary>
    public long Done { get; private set; } = done;

    public bool IsCaughtUp => Overdue != Unknown && Done >= Overdue;

    public int Depth => inbox.Reader.Count;

    private long Overdue => Volatile.Read(ref overdue);

    /// <summary>Takes arrivals from the bus until cancelled. It never throws: the journal has them all.</summary>
    public async Task ListenAsync(CancellationToken cancellation)
    {
        try
        {
            await bus.ReceiveAsync(partition, Receive, cancellation);
        }
        catch (Exception failure)
        {
            LogNoBus(partition, failure.Message);
        }
    }

    public void NoteHead(long sequence)
    {
        Volatile.Write(ref overdue, Overdue == Unknown ? sequence : head);
        head = sequence;
        Wake();
    }

    public void Wake() => wakeup.Set();

    public ValueTask<bool> WaitAsync(CancellationToken cancellation) => wakeup.WaitAsync(cancellation);

    /// <summary>The next arrivals; none when there is nothing to do.</summary>
    public async ValueTask<IReadOnlyList<Arrival>> NextAsync(CancellationToken cancellation)
    {
        var arrivals = TakeFromInbox();
        var beforeInbox = inbox.Reader.TryPeek(out var ahead) ? ahead.Sequence - 1 : 0;
        var missingUntil = Math.Max(Overdue, beforeInbox);
        if (arrivals.Count > 0 || missingUntil <= Done)
        {
            return arrivals;
        }

        return await ReadFromJournalAsync(missingUntil, cancellation);
    }

    private void Receive(Arrival arrival)
    {
        inbox.Writer.TryWrite(arrival);
        Wake();
    }

    /// <summary>Takes what follows on without a hole, and drops what came twice.</summary>
    private List<Arrival> TakeFromInbox()
    {
        var arrivals = new List<Arrival>();
        while (inbox.Reader.TryPeek(out var next) && next.Sequence <= Done + 1)
        {
            // A full inbox drops its oldest, so this may be a later one than was peeked at.
            if (inbox.Reader.TryRead(out var taken) && taken.Sequence == Done + 1)
            {
                arrivals.Add(taken);
                Done++;
            }
        }

        return arrivals;
    }

    private async Task<IReadOnlyList<Arrival>> ReadFromJournalAsync(long until, CancellationToken cancellation)
    {
        var wanted = new List<Arrival>();
        var frames = 0;
        foreach (var arrival in await log.ReadAsync(partition, Done, cancellation))
        {
            frames += arrival.Frames.Count;
            var isTooMuch = wanted.Count > 0 && frames > MostFramesARead;
            if (arrival.Sequence > until || isTooMuch)
            {
                break;
            }

            wanted.Add(arrival);
        }

        if (wanted.Count == 0)
        {
            while (inbox.Reader.TryRead(out _))
            {
                // The journal does not know these numbers: the bus has kept them from another database, as after a restore.
            }

            return [];
        }

        var arrivals = await log.WithSignalsAsync(wanted, cancellation);
        Done = arrivals[^1].Sequence;
        return arrivals;
    }

    [LoggerMessage(403, LogLevel.Warning, "Partition {Partition} has no bus, and reads from the journal: {Cause}")]
    private partial void LogNoBus(int partition, string cause);
}
