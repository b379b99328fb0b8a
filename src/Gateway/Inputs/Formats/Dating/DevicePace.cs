namespace BsnCloud.Gateway.Inputs.Formats.Dating;

/// <summary>Measures a device's clock against the steady one, by the quickest delivery of each second.</summary>
internal sealed class DevicePace
{
    private const int DeliveriesKept = 30;
    private const int FewestDeliveries = 3;

    /// <summary>Slopes are taken this many deliveries apart: enough to outweigh jitter, and so few that one step spoils a minority.</summary>
    private const int SlopeSpan = 5;

    /// <summary>So many that a stall does not delay them all.</summary>
    private const int RecentDeliveries = 3;

    /// <summary>Beyond these it is no clock that is off, but a wrong rate, a backlog or a recording that is played fast.</summary>
    private const double LeastStretch = 0.7;
    private const double MostStretch = 1.4;

    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    private readonly List<Delivery> deliveries = [];
    private Delivery? firstOfPeriod;
    private Delivery quickestOfPeriod;
    private int deliveriesSinceGap;

    /// <summary>How many of the steady clock's seconds one of the device's takes. Null while that is unknown or beyond belief.</summary>
    public double? Stretch { get; private set; }

    public bool IsWellKnown => deliveries.Count == DeliveriesKept;

    public void Add(Delivery delivery)
    {
        if (firstOfPeriod is { } first && delivery.ArrivedAt - first.ArrivedAt < Period)
        {
            quickestOfPeriod = delivery.QuickerOf(quickestOfPeriod);
            return;
        }

        ClosePeriod();
        firstOfPeriod = delivery;
        quickestOfPeriod = delivery;
    }

    /// <summary>Earlier deliveries still show the pace, but not how late the device is.</summary>
    public void NoteGap()
    {
        ClosePeriod();
        deliveriesSinceGap = 0;
    }

    /// <summary>How late the quickest of the recent deliveries was. Negative for one that was early.</summary>
    public double LeastLagMs(TimeMap map, double stretch)
    {
        var leastMs = firstOfPeriod is null ? 0 : map.LagMsOf(quickestOfPeriod, stretch);
        for (var back = 1; back <= deliveriesSinceGap; back++)
        {
            leastMs = Math.Min(leastMs, map.LagMsOf(deliveries[^back], stretch));
        }

        return leastMs;
    }

    private void ClosePeriod()
    {
        if (firstOfPeriod is null)
        {
            return;
        }

        if (deliveries.Count == DeliveriesKept)
        {
            deliveries.RemoveAt(0);
        }

        deliveries.Add(quickestOfPeriod);
        deliveriesSinceGap = Math.Min(deliveriesSinceGap + 1, RecentDeliveries);
        firstOfPeriod = null;
        if (deliveries.Count >= FewestDeliveries)
        {
            var median = MedianSlope();
            Stretch = median is >= LeastStretch and <= MostStretch ? median : null;
        }
    }

    private double MedianSlope()
    {
        var span = Math.Min(SlopeSpan, deliveries.Count / 2);
        Span<double> slopes = stackalloc double[deliveries.Count - span];
        for (var i = 0; i < slopes.Length; i++)
        {
            var earlier = deliveries[i];
            var later = deliveries[i + span];
            slopes[i] = (later.ArrivedAt - earlier.ArrivedAt) / (later.DeviceTime - earlier.DeviceTime);
        }

        slopes.Sort();
        return slopes[slopes.Length / 2];
    }
}
