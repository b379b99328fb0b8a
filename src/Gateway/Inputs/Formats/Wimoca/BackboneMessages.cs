using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;

namespace BsnCloud.Gateway.Inputs.Formats.Wimoca;

/// <summary>
/// What the gateway node of Farella et al. sends: the start byte FF, a counter from 0 to 254, and the posture as an ASCII digit, 1 to 7
/// or 0 for none. There is no checksum, so a message counts only when its counter follows the one before. Each posture becomes the
/// tilt codes of its row in the paper's table.
/// </summary>
internal sealed class BackboneMessages(InputSettings input, Harvest harvest) : IStreamFormat
{
    private const byte StartByte = 0xFF;
    private const int CounterValues = 255;
    private const int MostMissed = 8;
    private const byte NoPosture = (byte)'0';
    private const byte FirstPosture = (byte)'1';
    private const byte LastPosture = (byte)'7';

    // Places in BodyMessages.UsualNodes.
    private const int Trunk = 0;
    private const int Thigh = 1;
    private const int Shin = 2;

    private readonly TiltFramer framer = new(input.RequiredSubject, [.. BodyMessages.UsualNodes.Values], harvest);
    private Expecting expecting;
    private int counter;
    private int? counterBefore;

    /// <summary>Each value is the number of the message's bytes that have come.</summary>
    private enum Expecting
    {
        Start = 0,
        Counter = 1,
        Posture = 2,
    }

    public void Feed(ReadOnlySpan<byte> bytes, ReceivedTime arrivedAt)
    {
        var noiseBytes = 0;
        foreach (var next in bytes)
        {
            var bytesBegun = (int)expecting;
            if (next == StartByte)
            {
                noiseBytes += bytesBegun;
                expecting = Expecting.Counter;
            }
            else if (expecting == Expecting.Counter)
            {
                counter = next;
                expecting = Expecting.Posture;
            }
            else if (expecting == Expecting.Posture && next is >= NoPosture and <= LastPosture)
            {
                Take(next, arrivedAt);
                expecting = Expecting.Start;
            }
            else
            {
                noiseBytes += bytesBegun + 1;
                expecting = Expecting.Start;
            }
        }

        if (noiseBytes > 0)
        {
            harvest.Faults.Add($"{noiseBytes} bytes: they are no backbone messages. Check the baud rate.");
        }
    }

    public void FeedMessage(ReadOnlySpan<byte> message, ReceivedTime arrivedAt) => Feed(message, arrivedAt);

    public void Flush() => framer.Flush();

    private void Take(byte posture, ReceivedTime arrivedAt)
    {
        if (CounterFollows())
        {
            var codes = posture == NoPosture ? null : TiltTable.PaperRows[posture - FirstPosture];
            framer.Add(Trunk, codes?.Trunk ?? TiltTable.InBetween, arrivedAt);
            framer.Add(Thigh, codes?.Thigh ?? TiltTable.InBetween, arrivedAt);
            framer.Add(Shin, codes?.Shin ?? TiltTable.InBetween, arrivedAt);
        }

        counterBefore = counter;
    }

    private bool CounterFollows()
    {
        if (counterBefore is not { } before)
        {
            return false;
        }

        var step = (counter - before + CounterValues) % CounterValues;
        return step is > 0 and <= MostMissed + 1;
    }
}
