using System.Buffers;

namespace BsnCloud.Simulation.Load;

/// <summary>The binary encoding's numbers, never negative: seven bits a byte, lowest first. The eighth says that more follow.</summary>
internal static class Varint
{
    private const int BitsAByte = 7;
    private const int More = 0x80;

    public static int LengthOf(long value) => ((int)long.Log2(value) / BitsAByte) + 1;

    public static void Write(IBufferWriter<byte> payload, long value)
    {
        while (value >= More)
        {
            payload.Write([(byte)(value | More)]);
            value >>= BitsAByte;
        }

        payload.Write([(byte)value]);
    }
}
