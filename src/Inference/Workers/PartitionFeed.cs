using System.Threading.Channels;
using BsnCloud.Domain.Journal;
using BsnCloud.Storage.Journal;

namespace BsnCloud.Inference.Workers;

/// <summary>A partition's arrivals, each once and in order: from the bus while that keeps up, and else from the journal.</summary>
internal sealed class PartitionFeed(int partition, long done, ArrivalLog log)
{
    private const int MostFramesARead = 2_000;

    private readonly Channel<Arrival> inbox = Channel.CreateBounded<Arrival>(
        new BoundedChannelOptions(256) { FullMode = BoundedChannelFullMode.DropOldest });
    private readonly Channel<bool> bell = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });
    private long head;

    /// <summary>What the journal held at the poll before last, which the bus has had time to bring. Unknown at first.</summary>
    private long overdue = -1;

    /// <summary>The last sequence number given out.</summary>
    public long Done { get; private set; } = done;

    public bool IsCaughtUp => overdue >= 0 && Done >= Volatile.Read(ref overdue);

    public int Depth => inbox.Reader.Count;

    public void Receive(Arrival arrival)
    {
        inbox.Writer.TryWrite(arrival);
        Wake();
    }

    public void NoteHead(long sequence)
    {
        Volatile.Write(ref overdue, overdue < 0 ? sequence : head);
        head = sequence;
        Wake();
    }

    public void Wake() => bell.Writer.TryWrite(true);

    public ValueTask<bool> WaitAsync(CancellationToken cancellation) => bell.Reader.ReadAsync(cancellation);

    /// <summary>The next arrivals; none when there is nothing to do.</summary>
    public async ValueTask<IReadOnlyList<Arrival>> NextAsync(CancellationToken cancellation)
    {
        var arrivals = new List<Arrival>();
        while (inbox.Reader.TryPeek(out var next) && next.Sequence <= Done + 1 && inbox.Reader.TryRead(out var taken))
        {
            if (taken.Sequence == Done + 1)
            {
                arrivals.Add(taken);
                Done++;
            }
        }

        var wanted = Math.Max(Volatile.Read(ref overdue), inbox.Reader.TryPeek(out var ahead) ? ahead.Sequence - 1 : 0);
        if (arrivals.Count > 0 || wanted <= Done)
        {
            return arrivals;
        }

        var frames = 0;
        var keys = (await log.ReadAsync(partition, Done, cancellation))
            .TakeWhile((arrival, i) => arrival.Sequence <= wanted && ((frames += arrival.Frames.Count) <= MostFramesARead || i == 0))
            .ToList();
        if (keys.Count == 0)
        {
            // The journal does not know these numbers: the bus has kept them from another database, as after a restore.
            while (inbox.Reader.TryRead(out _))
            {
            }

            return [];
        }

        var read = await log.WithSignalsAsync(keys, cancellation);
        Done = read[^1].Sequence;
        return read;
    }
}
