using System.Numerics;
using System.Runtime.CompilerServices;

namespace BsnCloud.Domain.Frames.Binary;

/// <summary>
/// Lossless coding of one channel: the first sample, then the differences as Rice codes, with the parameter <c>k</c> chosen anew for
/// each block. A code is the quotient by <c>2^k</c> as that many zero bits, a one, and the remainder in <c>k</c> bits.
/// </summary>
internal static class RiceChannel
{
    /// <summary>A constant block takes half a byte, and nothing takes less.</summary>
    public const int MaxSamplesPerByte = 2 * BlockLength;

    private const int BlockLength = 16;
    private const int SampleBits = 16;
    private const int ParameterBits = 4;

    /// <summary>The parameter of a block whose differences are all zero. No codes follow it.</summary>
    private const int ConstantBlock = 15;

    /// <summary>This many zero bits stand for no quotient: the difference follows in full.</summary>
    private const int Escape = 16;

    /// <summary>An escaped difference, and its share of the block's parameter.</summary>
    private const int MostBytesPerSample = 5;

    /// <summary>Room for the writer's stores beyond the last bit.</summary>
    private const int SpareBytes = 16;

    public static void Write(ByteWriter writer, ReadOnlySpan<short> samples)
    {
        if (samples.IsEmpty)
        {
            return;
        }

        var bits = new BitWriter(writer.Reserve((samples.Length * MostBytesPerSample) + SpareBytes));
        var previous = samples[0];
        bits.Write((ushort)previous, SampleBits);
        Span<ushort> differences = stackalloc ushort[BlockLength];
        for (var start = 1; start < samples.Length; start += BlockLength)
        {
            var block = samples.Slice(start, Math.Min(BlockLength, samples.Length - start));
            var sum = 0u;
            for (var i = 0; i < block.Length; i++)
            {
                var folded = Fold((short)(block[i] - previous));
                differences[i] = folded;
                sum += folded;
                previous = block[i];
            }

            var k = ParameterFor(sum, block.Length);
            bits.Write((uint)k, ParameterBits);
            if (k != ConstantBlock)
            {
                WriteCodes(ref bits, differences[..block.Length], k);
            }
        }

        writer.Advance(bits.ByteCount);
    }

    public static short[] Read(ref ByteReader reader, int count)
    {
        if (count == 0)
        {
            return [];
        }

        var bits = new BitReader(reader.Rest);
        var samples = new short[count];
        var previous = (short)bits.Read(SampleBits);
        samples[0] = previous;
        for (var start = 1; start < count; start += BlockLength)
        {
            var block = samples.AsSpan(start, Math.Min(BlockLength, count - start));
            var k = bits.Read(ParameterBits);
            if (k == ConstantBlock)
            {
                block.Fill(previous);
                continue;
            }

            var remainderMask = (1 << k) - 1;
            foreach (ref var sample in block)
            {
                previous = (short)(previous + Unfold(ReadCode(ref bits, k, remainderMask)));
                sample = previous;
            }
        }

        reader.Read(bits.ByteCount);
        return samples;
    }

    /// <summary>Maps 0, -1, 1, -2 and so on to 0, 1, 2, 3, so that a small difference of either sign is a small number.</summary>
    private static ushort Fold(short difference) => (ushort)((difference << 1) ^ (difference >> 15));

    private static int Unfold(int folded) => (folded >> 1) ^ -(folded & 1);

    /// <summary>The logarithm of the mean difference, which makes the usual quotient about one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ParameterFor(uint sum, int count) =>
        sum == 0 ? ConstantBlock : Math.Min(BitOperations.Log2(sum / (uint)count), ConstantBlock - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteCodes(ref BitWriter bits, scoped ReadOnlySpan<ushort> differences, int k)
    {
        var remainderMask = (1u << k) - 1;
        foreach (uint folded in differences)
        {
            var quotient = (int)(folded >> k);
            if (quotient < Escape)
            {
                var oneAndRemainder = ((folded & remainderMask) << 1) | 1;
                bits.Write(oneAndRemainder << quotient, quotient + 1 + k);
            }
            else
            {
                bits.Write(folded << Escape, Escape + SampleBits);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ReadCode(ref BitReader bits, int k, int remainderMask)
    {
        var window = bits.Peek();
        var quotient = BitOperations.TrailingZeroCount(window);
        if (quotient < Escape)
        {
            bits.Skip(quotient + 1 + k);
            var remainder = (int)(window >> (quotient + 1)) & remainderMask;
            return (quotient << k) | remainder;
        }

        bits.Skip(Escape + SampleBits);
        return (ushort)(window >> Escape);
    }
}
