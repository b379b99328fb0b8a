namespace BsnCloud.Domain.Frames.Binary;

/// <summary>Tilt codes and states, which seldom change: pairs of a value and how often it repeats.</summary>
internal static class RunLengthChannel
{
    public const int MaxCodesPerByte = 128;

    public static void Write(ByteWriter writer, ReadOnlySpan<byte> codes)
    {
        while (!codes.IsEmpty)
        {
            var window = codes[..Math.Min(codes.Length, byte.MaxValue)];
            var change = window.IndexOfAnyExcept(codes[0]);
            var run = change < 0 ? window.Length : change;
            writer.Write([codes[0], (byte)run]);
            codes = codes[run..];
        }
    }

    public static byte[] Read(ref ByteReader reader, int count)
    {
        var codes = new byte[count];
        var filled = 0;
        while (filled < count)
        {
            var code = reader.ReadByte();
            var run = reader.ReadByte();
            if (run == 0 || run > count - filled)
            {
                throw new BadFrameException("The runs of a code channel do not add up to its sample count.");
            }

            codes.AsSpan(filled, run).Fill(code);
            filled += run;
        }

        return codes;
    }
}
