using BsnCloud.Domain.Time;

namespace BsnCloud.Messaging;

/// <summary>A rate over about the last second. One thread adds; any may read.</summary>
public sealed class LoadMeter(TimeProvider clock)
{
    private double rate;
    private ElapsedTime addedAt;

    public double PerSecond => RateAt(clock.ElapsedNow());

    public void Add(int count)
    {
        var now = clock.ElapsedNow();
        rate = RateAt(now) + count;
        addedAt = now;
    }

    private double RateAt(ElapsedTime now) => rate * Math.Exp(-(now - addedAt).TotalSeconds);
}
