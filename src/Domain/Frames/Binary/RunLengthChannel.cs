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
            var run = window.IndexOfAnyExcept(codes[0]) is var change and >= 0 ? change : window.Length;
            writer.Write([codes[0], (byte)run]);
            codes = codes[run..];
        }
    }

    public static byte[] Read(ref ByteReader reader, int count)
    {
        var codes = new byte[count];
        for (var filled = 0; filled < count;)
        {
            var (code, run) = (reader.ReadByte(), reader.ReadByte());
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
