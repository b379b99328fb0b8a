using MassTransit;

namespace BsnCloud.Messaging;

/// <summary>Queues and exchanges carry the store's id, so that services on different databases can share a broker.</summary>
internal sealed class BusNames(string storeId) : IEntityNameFormatter
{
    public string Of(string name) => $"bsn-{storeId}-{name}";

    public string Frames(int partition) => Of(FormattableString.Invariant($"frames-{partition:00}"));

    public string FormatEntityName<T>() => Of(typeof(T).Name);
}
