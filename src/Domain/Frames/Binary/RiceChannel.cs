using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace BsnCloud.Domain.Frames.Binary;

/// <summary>
/// Lossless coding of one channel: the first sample, then the differences as Rice codes, with the parameter chosen anew for each block.
/// Bits fill each byte from its lowest.
/// </summary>
internal static class RiceChannel
{
    /// <summary>A constant block takes half a byte, and nothing takes less.</summary>
    public const int MaxSamplesPerByte = 2 * BlockLength;

    private const int BlockLength = 16;
    private const int ConstantBlock = 15;

    /// <summary>This many zero bits stand for no quotient: the difference follows in full.</summary>
    private const int Escape = 16;

    public static void Write(ByteWriter writer, ReadOnlySpan<short> samples)
    {
        if (samples.IsEmpty)
        {
            return;
        }

        var bits = new BitWriter(writer.Reserve((samples.Length * 5) + 16));
        var previous = samples[0];
        bits.Write((ushort)previous, 16);
        Span<ushort> block = stackalloc ushort[BlockLength];
        for (var start = 1; start < samples.Length; start += BlockLength)
        {
            var source = samples.Slice(start, Math.Min(BlockLength, samples.Length - start));
            var sum = 0u;
            for (var i = 0; i < source.Length; i++)
            {
                var difference = (short)(source[i] - previous);
                sum += block[i] = (ushort)((difference << 1) ^ (difference >> 15));
                previous = source[i];
            }

            var k = sum == 0 ? ConstantBlock : Math.Min(BitOperations.Log2(sum / (uint)source.Length), ConstantBlock - 1);
            bits.Write((uint)k, 4);
            if (k == ConstantBlock)
            {
                continue;
            }

            var mask = (1u << k) - 1;
            foreach (uint folded in block[..source.Length])
            {
                var quotient = (int)(folded >> k);
                if (quotient < Escape)
                {
                    bits.Write((((folded & mask) << 1) | 1) << quotient, quotient + 1 + k);
                }
                else
                {
                    bits.Write(folded << Escape, Escape + 16);
                }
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

        var bytes = reader.Rest;
        var samples = new short[count];
        var previous = samples[0] = (short)Peek(bytes, 0);
        var position = 16;
        for (var start = 1; start < count; start += BlockLength)
        {
            var block = samples.AsSpan(start, Math.Min(BlockLength, count - start));
            var k = (int)Peek(bytes, position) & 15;
            position += 4;
            if (k == ConstantBlock)
            {
                block.Fill(previous);
                continue;
            }

            var mask = (1 << k) - 1;
            foreach (ref var sample in block)
            {
                var window = Peek(bytes, position);
                var quotient = BitOperations.TrailingZeroCount(window);
                int folded;
                if (quotient < Escape)
                {
                    folded = (quotient << k) | ((int)(window >> (quotient + 1)) & mask);
                    position += quotient + 1 + k;
                }
                else
                {
                    folded = (ushort)(window >> Escape);
                    position += Escape + 16;
                }

                sample = previous = (short)(previous + ((folded >> 1) ^ -(folded & 1)));
            }
        }

        reader.Read((position + 7) >> 3);
        return samples;
    }

    /// <summary>At least the next 57 bits, with zeros beyond the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Peek(ReadOnlySpan<byte> bytes, int bit) =>
        ((bit >> 3) + 8 <= bytes.Length
            ? BinaryPrimitives.ReadUInt64LittleEndian(bytes[(bit >> 3)..])
            : Tail(bytes, bit >> 3)) >> (bit & 7);

    private static ulong Tail(ReadOnlySpan<byte> bytes, int from)
    {
        var value = from < bytes.Length ? 0UL : throw ByteReader.Truncated();
        for (var i = bytes.Length - 1; i >= from; i--)
        {
            value = (value << 8) | bytes[i];
        }

        return value;
    }

    private ref struct BitWriter(Span<byte> target)
    {
        private readonly Span<byte> target = target;
        private ulong pending;
        private int pendingBits;
        private int wholeBytes;

        public readonly int ByteCount => wholeBytes + (pendingBits > 0 ? 1 : 0);

        // Storing all eight bytes every time is quicker than asking whether a byte is full.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Write(uint value, int bitCount)
        {
            pending |= (ulong)value << pendingBits;
            pendingBits += bitCount;
            BinaryPrimitives.WriteUInt64LittleEndian(target[wholeBytes..], pending);
            wholeBytes += pendingBits >> 3;
            pending >>= pendingBits & ~7;
            pendingBits &= 7;
        }
    }
}
