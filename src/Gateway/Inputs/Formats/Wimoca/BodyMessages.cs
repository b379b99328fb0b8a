using System.Numerics;
using BsnCloud.Domain.Time;

namespace BsnCloud.Gateway.Inputs.Formats.Wimoca;

/// <summary>
/// The 11 bits that a node of Farella et al. sends, in two bytes: <c>1000iiii 00ttttp1</c>. That is a start bit, the node id, the tilt
/// code, a parity bit that makes the ones in id, tilt and itself even, and a stop bit. Only a first byte has its top bit set, so
/// reading is in step again at the next message.
/// </summary>
internal sealed class BodyMessages : IStreamFormat
{
    public const int LowestId = 1;
    public const int HighestId = 14;

    public static readonly IReadOnlyDictionary<int, string> UsualNodes =
        new Dictionary<int, string> { [1] = "chest", [2] = "thigh", [3] = "ankle" };

    private const int StartBit = 0b1000_0000;
    private const int IdBits = 0b0000_1111;
    private const int FixedBitsOfSecond = 0b1100_0001;
    private const int StopBit = 0b0000_0001;
    private const int TiltAndParityBits = 0b0011_1110;
    private const int TiltShift = 2;

    private readonly List<int> ids;
    private readonly TiltFramer framer;
    private readonly Harvest harvest;

    /// <summary>The node of the message whose first byte has come.</summary>
    private int? begunId;

    public BodyMessages(InputSettings input, Harvest harvest)
    {
        this.harvest = harvest;
        var names = input.NodeIds ?? UsualNodes;
        ids = [.. names.Keys.Order()];
        framer = new TiltFramer(input.RequiredSubject, ids.ConvertAll(id => names[id]), harvest);
    }

    public void Feed(ReadOnlySpan<byte> bytes, ReceivedTime arrivedAt)
    {
        var noiseBytes = 0;
        int? unknownId = null;
        foreach (var next in bytes)
        {
            if (begunId is { } id && EndsMessage(id, next))
            {
                begunId = null;
                if (!TryTake(id, next, arrivedAt))
                {
                    unknownId = id;
                }
            }
            else
            {
                noiseBytes += BeginAnew(next);
            }
        }

        if (noiseBytes > 0)
        {
            harvest.Faults.Add($"{noiseBytes} bytes: they are no body messages. Check the baud rate.");
        }
        else if (unknownId is not null)
        {
            harvest.Faults.Add($"node id {unknownId}: it has no name in nodeIds.");
        }
    }

    public void FeedMessage(ReadOnlySpan<byte> message, ReceivedTime arrivedAt) => Feed(message, arrivedAt);

    public void Flush() => framer.Flush();

    private static bool EndsMessage(int id, byte second)
    {
        var ones = BitOperations.PopCount((uint)id) + BitOperations.PopCount((uint)(second & TiltAndParityBits));
        return (second & FixedBitsOfSecond) == StopBit && ones % 2 == 0;
    }

    /// <returns>False for a node without a name.</returns>
    private bool TryTake(int id, byte second, ReceivedTime arrivedAt)
    {
        var node = ids.IndexOf(id);
        if (node < 0)
        {
            return false;
        }

        framer.Add(node, (byte)(second >> TiltShift), arrivedAt);
        return true;
    }

    /// <returns>The bytes that turn out to be noise: a first byte that had come, and this one unless it begins a message.</returns>
    private int BeginAnew(byte next)
    {
        var abandoned = begunId is null ? 0 : 1;
        if (next is >= (StartBit | LowestId) and <= (StartBit | HighestId))
        {
            begunId = next & IdBits;
            return abandoned;
        }

        begunId = null;
        return abandoned + 1;
    }
}
