using System.Threading.Channels;
using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Time;
using BsnCloud.Messaging;
using BsnCloud.Storage.Background;
using BsnCloud.Storage.Journal;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Inference.Workers;

/// <summary>A partition's arrivals, each once and in order: from the bus while that keeps up, and else from the journal.</summary>
internal sealed partial class PartitionFeed(int partition, long done, ArrivalLog log, FrameReceiver bus, ILogger<PartitionFeed> logger)
{
    private const int MostFramesARead = 2_000;

    private readonly Channel<Arrival> inbox =
        Channel.CreateBounded<Arrival>(new BoundedChannelOptions(256) { FullMode = BoundedChannelFullMode.DropOldest });

    private readonly Wakeup wakeup = new();

    /// <summary>What the journal held at the last poll.</summary>
    private Head? newest;

    /// <summary>What the journal held at the poll before last, which the bus has had time to bring.</summary>
    private volatile Head? overdue;

    private ReceivedTime lastReceivedAt;

    /// <summary>The last sequence number given out.</summary>
    public long Done { get; private set; } = done;

    public bool IsCaughtUp => Done >= overdue?.Sequence;

    /// <summary>Everything that was received before this has been given out.</summary>
    public ReceivedTime GivenUntil => overdue is { } head && Done >= head.Sequence ? head.At : lastReceivedAt;

    public int Depth => inbox.Reader.Count;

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

    public void NoteHead(long sequence, ReceivedTime at)
    {
        var head = new Head(sequence, at);
        overdue = newest ?? head;
        newest = head;
        Wake();
    }

    public void Wake() => wakeup.Set();

    public ValueTask<bool> WaitAsync(CancellationToken cancellation) => wakeup.WaitAsync(cancellation);

    /// <summary>The next arrivals; none when there is nothing to do.</summary>
    public async ValueTask<IReadOnlyList<Arrival>> NextAsync(CancellationToken cancellation)
    {
        IReadOnlyList<Arrival> arrivals = TakeFromInbox();
        var beforeInbox = inbox.Reader.TryPeek(out var ahead) ? ahead.Sequence - 1 : 0;
        var missingUntil = Math.Max(overdue?.Sequence ?? 0, beforeInbox);
        if (arrivals.Count == 0 && missingUntil > Done)
        {
            arrivals = await ReadFromJournalAsync(missingUntil, cancellation);
        }

        if (arrivals.Count > 0)
        {
            lastReceivedAt = arrivals[^1].ReceivedAt;
        }

        return arrivals;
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

    private sealed record Head(long Sequence, ReceivedTime At);
}
