using BsnCloud.Domain.Frames;

namespace BsnCloud.Gateway.Inputs.Wimoca;

/// <summary>Turns tilt codes, which come at any rate and undated, into frames with the commonest code of each tenth of a second.</summary>
internal sealed class TiltFramer(string subject, IReadOnlyList<string> nodes, Harvest harvest)
{
    private const int SlotMs = 100;
    private const int Slots = 10;

    private readonly int[,,] votes = new int[nodes.Count, Slots, FrameRules.MaxTiltCode + 1];
    private readonly (byte Code, long SlotMs)[] held = new (byte, long)[nodes.Count];
    private long startMs;
    private int filled;

    public void Add(int node, byte code, long nowMs)
    {
        if (nowMs >= startMs + (Slots * SlotMs))
        {
            var follows = filled > 0 && nowMs < startMs + (2 * Slots * SlotMs);
            filled = follows ? Slots : filled;
            Flush();
            startMs = follows ? startMs : nowMs;
        }

        var slot = (int)Math.Max(0, (nowMs - startMs) / SlotMs);
        votes[node, slot, code]++;
        filled = Math.Max(filled, slot + 1);
    }

    public void Flush()
    {
        NodeSignal[] signals = [.. nodes.Select((name, node) => new NodeSignal(name) { TiltCodes = CodesOf(node) })
            .Where(signal => signal.TiltCodes.AsSpan().ContainsAnyExcept(NodeSignal.MissingCode))];
        if (signals.Length > 0)
        {
            harvest.Frames.Add((new Frame(subject, startMs, 1000.0 / SlotMs, signals, []), true));
        }

        Array.Clear(votes);
        (startMs, filled) = (startMs + (filled * SlotMs), 0);
    }

    /// <summary>A code holds for a second, so that a slow or bursty link leaves no holes.</summary>
    private byte[] CodesOf(int node)
    {
        var codes = new byte[filled];
        for (var slot = 0; slot < filled; slot++)
        {
            var (atMs, commonest) =
                (startMs + (slot * SlotMs), Enumerable.Range(0, FrameRules.MaxTiltCode + 1).MaxBy(code => votes[node, slot, code]));
            held[node] = votes[node, slot, commonest] > 0 ? ((byte)commonest, atMs) : held[node];
            codes[slot] = held[node].SlotMs > 0 && atMs - held[node].SlotMs <= Slots * SlotMs ? held[node].Code : NodeSignal.MissingCode;
        }

        return codes;
    }
}
