using BsnCloud.Domain.Journal;

namespace BsnCloud.Messaging;

/// <summary>
/// Which partitions' frames are worth sending. A broker's queues have limits. Those of the bus within the process have none, and
/// keep for good whatever is sent to a partition that another process has taken over.
/// </summary>
internal sealed class FrameRoutes(bool hasBroker)
{
    private readonly int[] receivers = new int[Partitions.Count];

    public bool LeadsSomewhere(int partition) => hasBroker || Volatile.Read(ref receivers[partition]) > 0;

    public void AddReceiver(int partition) => Interlocked.Increment(ref receivers[partition]);

    public void RemoveReceiver(int partition) => Interlocked.Decrement(ref receivers[partition]);
}
