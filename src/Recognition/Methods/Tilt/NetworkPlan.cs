using BsnCloud.Domain;

namespace BsnCloud.Recognition.Methods.Tilt;

/// <summary>A turn on the radio. The sender is a node's number, or null for the gateway's management slot.</summary>
public sealed record RadioSlot(int? Node, double StartMs, double LengthMs);

/// <summary>The collision-free schedule of a WiMoCA body network. The defaults are the paper's Figure 7.</summary>
public sealed record NetworkPlan
{
    private const int MostNodes = 14;
    private const int PacketBits = 11;
    private const int TableRowBits = 9;
    private const double SwitchMs = 0.020;
    private const double OnAndOffMs = 2 * SwitchMs;
    private const double SendOneMw = 151.8;
    private const double SendZeroMw = 21.38;
    private const double ReceiveMw = 23.70;
    private const double OffMw = 15.27;
    private const double BatteryVolts = 3.3;
    private const double NanosecondsPerMs = 1e6;

    public int Nodes { get; init => field = CheckedNodes(value); } = 3;

    public double BitsPerSecond { get; init => field = Positive(value, "bit rate"); } = 32_000;

    /// <summary>DELTA: what a node's timer may lose in one frame.</summary>
    public double DriftNanoseconds { get; init => field = Positive(value, "drift"); } = 100;

    public double BatteryMilliampHours { get; init => field = Positive(value, "battery's capacity"); } = 100;

    public double BitMs => 1000 / BitsPerSecond;

    /// <summary>A packet, and switching the transceiver on and off.</summary>
    public double SlotMs => (PacketBits * BitMs) + OnAndOffMs;

    /// <summary>A packet with a row of the table for each node.</summary>
    public double TableUpdateMs => ((PacketBits + (TableRowBits * Nodes)) * BitMs) + OnAndOffMs;

    /// <summary>Each node's slot in turn, and then the gateway's.</summary>
    public IReadOnlyList<RadioSlot> Schedule => [.. Enumerable.Range(0, Nodes + 1).Select(SlotAt)];

    /// <summary>The table period. The paper rounds the slot to a microsecond first.</summary>
    public double LatencyMs => Schedule.Count * Math.Round(SlotMs, 3);

    public int MostPosturesPerSecond => (int)(1000 / LatencyMs);

    /// <summary>S ≤ (T_bit / 2) / DELTA.</summary>
    public int FramesBetweenSyncs => (int)(BitMs * NanosecondsPerMs / 2 / DriftNanoseconds);

    /// <summary>A node's mean power, with its transceiver off outside its own slot and the synchronization packets.</summary>
    /// <param name="shareOfOnes">A one costs seven times what a zero does.</param>
    public double NodeMilliwatts(double posturesPerSecond, double shareOfOnes)
    {
        var isPossible = posturesPerSecond > 0 && posturesPerSecond <= MostPosturesPerSecond;
        if (!isPossible)
        {
            throw new InputException($"This network gives above 0 and at most {MostPosturesPerSecond} postures a second.");
        }

        // The energy of one frame, beyond what the node uses with its transceiver off.
        var sendMw = double.Lerp(SendZeroMw, SendOneMw, shareOfOnes);
        var sendingMicrojoules = PacketBits * BitMs * (sendMw - OffMw);
        var syncMsPerFrame = SlotMs / Math.Max(1, FramesBetweenSyncs);
        var listeningMicrojoules = (OnAndOffMs + syncMsPerFrame) * (ReceiveMw - OffMw);
        return OffMw + ((sendingMicrojoules + listeningMicrojoules) * posturesPerSecond / 1000);
    }

    public double BatteryHours(double milliwatts) => BatteryMilliampHours * BatteryVolts / milliwatts;

    private static int CheckedNodes(int nodes)
    {
        if (nodes is < 1 or > MostNodes)
        {
            throw new InputException($"A network has 1 to {MostNodes} nodes.");
        }

        return nodes;
    }

    private static double Positive(double value, string name)
    {
        if (value <= 0 || !double.IsFinite(value))
        {
            throw new InputException($"The {name} must be above zero.");
        }

        return value;
    }

    private RadioSlot SlotAt(int index)
    {
        int? sender = index < Nodes ? index + 1 : null;
        return new RadioSlot(sender, index * SlotMs, SlotMs);
    }
}
