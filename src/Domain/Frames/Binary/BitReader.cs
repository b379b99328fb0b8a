using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace BsnCloud.Domain.Frames.Binary;

/// <summary>Reads what <see cref="BitWriter"/> wrote.</summary>
internal ref struct BitReader(ReadOnlySpan<byte> bytes)
{
    private readonly ReadOnlySpan<byte> bytes = bytes;
    private int position;

    /// <summary>The bytes that have been read, or begun.</summary>
    public readonly int ByteCount => (position + 7) >> 3;

    /// <summary>At least the next 57 bits, with zeros beyond the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ulong Peek()
    {
        var from = position >> 3;
        var window = from + sizeof(ulong) <= bytes.Length ? BinaryPrimitives.ReadUInt64LittleEndian(bytes[from..]) : Tail(bytes, from);
        return window >> (position & 7);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Skip(int bitCount) => position += bitCount;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Read(int bitCount)
    {
        var value = (int)Peek() & ((1 << bitCount) - 1);
        Skip(bitCount);
        return value;
    }

    private static ulong Tail(ReadOnlySpan<byte> bytes, int from)
    {
        if (from >= bytes.Length)
        {
            throw ByteReader.Truncated();
        }

        var value = 0UL;
        for (var i = bytes.Length - 1; i >= from; i--)
        {
            value = (value << 8) | bytes[i];
        }

        return value;
    }
}
