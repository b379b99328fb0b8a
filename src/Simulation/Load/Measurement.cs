using BsnCloud.Domain.Time;

namespace BsnCloud.Simulation.Load;

/// <summary>The running totals at one moment. <c>Accepted</c>, <c>Refused</c> and <c>Backlog</c> count frames.</summary>
internal sealed record Reading(
    ReceivedTime At, long Accepted, long Refused, long Backlog, double ServiceCpuSeconds, double GeneratorCpuSeconds, long StoredBytes);

/// <summary>What happened between two readings.</summary>
internal sealed record Measurement(
    Reading Before, Reading After, AlertLatency Latency, IReadOnlyCollection<HeardLag> Lags, long PeakBytes, int Processes)
{
    public double AcceptedPerSecond => Accepted / Seconds;

    /// <summary>A sample is one node's three axes.</summary>
    public double SamplesPerSecond => Accepted * Script.ValuesAFrame / Seconds / Script.Axes;

    public double RefusedPerSecond => (After.Refused - Before.Refused) / Seconds;

    public long BacklogFrames => After.Backlog - Before.Backlog;

    public double ServiceCores => (After.ServiceCpuSeconds - Before.ServiceCpuSeconds) / Seconds;

    public double GeneratorCores => (After.GeneratorCpuSeconds - Before.GeneratorCpuSeconds) / Seconds;

    /// <summary>A frame is one second of one subject.</summary>
    public double BytesASubjectDay =>
        (After.StoredBytes - Before.StoredBytes) * (double)TimeSpan.SecondsPerDay / Math.Max(1, Accepted + BacklogFrames);

    public double WorstLagSecondsInFirstThird => WorstLagSeconds(Before.At, Before.At + Third);

    public double WorstLagSecondsInLastThird => WorstLagSeconds(After.At - Third, After.At);

    private long Accepted => After.Accepted - Before.Accepted;

    private double Seconds => (After.At - Before.At).TotalSeconds;

    private TimeSpan Third => (After.At - Before.At) / 3;

    private double WorstLagSeconds(ReceivedTime from, ReceivedTime to)
    {
        var within = Lags.Where(lag => lag.At >= from && lag.At < to);
        return within.Select(lag => lag.Seconds).DefaultIfEmpty().Max();
    }
}
