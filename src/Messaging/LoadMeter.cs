namespace BsnCloud.Messaging;

/// <summary>A rate over about the last second. One thread adds; any may read.</summary>
public sealed class LoadMeter
{
    private double rate;
    private long atMs;

    public double PerSecond => rate * Math.Exp((atMs - Environment.TickCount64) / 1000.0);

    public void Add(int count) => (rate, atMs) = (PerSecond + count, Environment.TickCount64);
}
