using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;

namespace BsnCloud.Gateway.Inputs.Formats.Wimoca;

/// <summary>Turns tilt codes, which come at any rate and undated, into frames with the commonest code of each tenth of a second.</summary>
internal sealed class TiltFramer(string subject, IReadOnlyList<string> nodes, Harvest harvest)
{
    private const int SlotMs = 100;
    private const int Slots = 10;
    private const int FrameMs = Slots * SlotMs;
    private const double RateHz = 1000.0 / SlotMs;
    private const int CodeCount = FrameRules.MaxTiltCode + 1;

    /// <summary>How long a code holds, so that a slow or bursty link leaves no holes.</summary>
    private const int HoldMs = 1000;

    private readonly int[,,] votes = new int[nodes.Count, Slots, CodeCount];
    private readonly HeldCode[] held = new HeldCode[nodes.Count];
    private MeasuredTime start;
    private int filledSlots;

    public void Add(int node, byte code, ReceivedTime arrivedAt)
    {
        var measuredAt = arrivedAt.AsMeasured();
        if (measuredAt.MsSince(start) >= FrameMs)
        {
            BeginFrameFor(measuredAt);
        }

        var slot = (int)Math.Max(0, measuredAt.MsSince(start) / SlotMs);
        votes[node, slot, code]++;
        filledSlots = Math.Max(filledSlots, slot + 1);
    }

    public void Flush()
    {
        var signals = new List<NodeSignal>();
        for (var node = 0; node < nodes.Count; node++)
        {
            var codes = CodesOf(node);
            if (codes.AsSpan().ContainsAnyExcept(NodeSignal.MissingCode))
            {
                signals.Add(new NodeSignal(nodes[node]) { TiltCodes = codes });
            }
        }

        if (signals.Count > 0)
        {
            harvest.Frames.Add(new DatedFrame(new Frame(subject, start, RateHz, [.. signals], []), OnOwnClock: true));
        }

        Array.Clear(votes);
        start = start.PlusMs(filledSlots * SlotMs);
        filledSlots = 0;
    }

    private void BeginFrameFor(MeasuredTime measuredAt)
    {
        var fallsInNextFrame = filledSlots > 0 && measuredAt.MsSince(start) < 2 * FrameMs;
        if (fallsInNextFrame)
        {
            filledSlots = Slots;
            Flush();
        }
        else
        {
            Flush();
            start = measuredAt;
        }
    }

    private byte[] CodesOf(int node)
    {
        var codes = new byte[filledSlots];
        for (var slot = 0; slot < filledSlots; slot++)
        {
            var slotStart = start.PlusMs(slot * SlotMs);
            var commonest = Enumerable.Range(0, CodeCount).MaxBy(code => votes[node, slot, code]);
            if (votes[node, slot, commonest] > 0)
            {
                held[node] = new HeldCode((byte)commonest, slotStart);
            }

            codes[slot] = held[node].CodeAt(slotStart);
        }

        return codes;
    }

    /// <param name="HeardAt">Zero for a node that has not been heard.</param>
    private readonly record struct HeldCode(byte Code, MeasuredTime HeardAt)
    {
        public byte CodeAt(MeasuredTime time)
        {
            var holds = HeardAt > MeasuredTime.Zero && time.MsSince(HeardAt) <= HoldMs;
            return holds ? Code : NodeSignal.MissingCode;
        }
    }
}
