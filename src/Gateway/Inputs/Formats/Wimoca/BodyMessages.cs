using System.Numerics;

namespace BsnCloud.Gateway.Inputs.Wimoca;

/// <summary>
/// The 11 bits that a node of Farella et al. sends, in two bytes: <c>1000iiii 00ttttp1</c>. That is a start bit, the node id, the tilt
/// code, a parity bit that makes the ones in id, tilt and itself even, and a stop bit. Only a first byte has its top bit set, so
/// reading is in step again at the next message.
/// </summary>
internal sealed class BodyMessages : IStreamFormat
{
    public static readonly IReadOnlyDictionary<int, string> UsualNodes =
        new Dictionary<int, string> { [1] = "chest", [2] = "thigh", [3] = "ankle" };

    private readonly List<int> ids;
    private readonly TiltFramer framer;
    private readonly Harvest harvest;
    private byte? first;

    public BodyMessages(InputSettings input, Harvest harvest)
    {
        var nodes = input.NodeIds ?? UsualNodes;
        (ids, this.harvest) = ([.. nodes.Keys.Order()], harvest);
        framer = new TiltFramer(input.Subject!, ids.ConvertAll(id => nodes[id]), harvest);
    }

    public void Feed(ReadOnlySpan<byte> bytes, long nowMs)
    {
        var (noise, unknown) = (0, 0);
        foreach (var next in bytes)
        {
            if (first is { } start && (next & 0b1100_0001) == 1 && BitOperations.PopCount((uint)((start & 15) << 5 | (next >> 1))) % 2 == 0)
            {
                if (ids.IndexOf(start & 15) is var node and >= 0)
                {
                    framer.Add(node, (byte)(next >> 2), nowMs);
                }
                else
                {
                    unknown = start & 15;
                }

                first = null;
                continue;
            }

            noise += first is null ? 0 : 1;
            first = next is > 0x80 and < 0x8F ? next : null;
            noise += first is null ? 1 : 0;
        }

        if (noise + unknown > 0)
        {
            harvest.Faults.Add(noise > 0
                ? $"{noise} bytes: they are no body messages. Check the baud rate."
                : $"node id {unknown}: it has no name in nodeIds.");
        }
    }

    public void FeedMessage(ReadOnlySpan<byte> message, long nowMs) => Feed(message, nowMs);

    public void Flush() => framer.Flush();
}
