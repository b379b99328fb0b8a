namespace BsnCloud.Storage.Workers;

/// <summary>Some work is done by one process for all. It falls to whoever holds the first partition's lease.</summary>
public interface ILeadership
{
    bool Leads { get; }
}
