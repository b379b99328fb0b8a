namespace BsnCloud.Night.Tests;

/// <summary>A few minutes of a night: some falls, some faults, and the recovery from them.</summary>
internal sealed class Round(ReceivedTime start, IReadOnlyList<Fault> faults, ReceivedTime lastMoment)
{
    /// <summary>Within this time after a fault, its alerts must have ended and its late falls must have alerted.</summary>
    public static readonly TimeSpan Recovery = FromSeconds(90);

    public ReceivedTime Start => start;

    /// <summary>In the order in which a frame meets them.</summary>
    public IReadOnlyList<Fault> Faults => faults;

    /// <summary>When the last fault ends, or the last person has fallen.</summary>
    public ReceivedTime CalmFrom { get; } = faults.Select(fault => fault.Period.Until).Append(lastMoment).Max();

    public ILookup<Resident, Fault> ByResident { get; } = faults
        .SelectMany(fault => fault.People, (fault, resident) => (fault, resident))
        .ToLookup(pair => pair.resident, pair => pair.fault);

    public IEnumerable<Fault> FaultsOf(Resident resident) => ByResident[resident];
}
