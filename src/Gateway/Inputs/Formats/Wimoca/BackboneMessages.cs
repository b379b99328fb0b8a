using BsnCloud.Domain.Postures;

namespace BsnCloud.Gateway.Inputs.Wimoca;

/// <summary>
/// What the gateway node of Farella et al. sends: the start byte FF, a counter from 0 to 254, and the posture as an ASCII digit, 1 to 7
/// or 0 for none. There is no checksum, so a message counts only when its counter follows the one before. Each posture becomes the
/// tilt codes of its row in the paper's table.
/// </summary>
internal sealed class BackboneMessages(InputSettings input, Harvest harvest) : IStreamFormat
{
    private const byte Start = 0xFF;
    private const int MostMissed = 8;

    private readonly TiltFramer framer = new(input.Subject!, [.. BodyMessages.UsualNodes.Values], harvest);
    private int position;
    private int counter;
    private int? counterBefore;

    public void Feed(ReadOnlySpan<byte> bytes, long nowMs)
    {
        var noise = 0;
        foreach (var next in bytes)
        {
            switch (position, next)
            {
                case (_, Start):
                    (noise, position) = (noise + position, 1);
                    break;
                case (1, _):
                    (counter, position) = (next, 2);
                    break;
                case (2, >= (byte)'0' and <= (byte)'7'):
                    Take(next - '1', nowMs);
                    position = 0;
                    break;
                default:
                    (noise, position) = (noise + position + 1, 0);
                    break;
            }
        }

        if (noise > 0)
        {
            harvest.Faults.Add($"{noise} bytes: they are no backbone messages. Check the baud rate.");
        }
    }

    public void FeedMessage(ReadOnlySpan<byte> message, long nowMs) => Feed(message, nowMs);

    public void Flush() => framer.Flush();

    private void Take(int row, long nowMs)
    {
        if ((counter - counterBefore + Start) % Start is > 0 and <= MostMissed + 1)
        {
            var codes = row < 0 ? null : TiltTable.PaperRows[row];
            framer.Add(0, codes?.Trunk ?? TiltTable.InBetween, nowMs);
            framer.Add(1, codes?.Thigh ?? TiltTable.InBetween, nowMs);
            framer.Add(2, codes?.Shin ?? TiltTable.InBetween, nowMs);
        }

        counterBefore = counter;
    }
}
