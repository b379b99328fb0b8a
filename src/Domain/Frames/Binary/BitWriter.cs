using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace BsnCloud.Domain.Frames.Binary;

/// <summary>Fills each byte from its lowest bit. The target needs eight bytes more than are written.</summary>
internal ref struct BitWriter(Span<byte> target)
{
    private readonly Span<byte> target = target;
    private ulong pending;
    private int pendingBits;
    private int wholeBytes;

    public readonly int ByteCount => wholeBytes + ((pendingBits + 7) >> 3);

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
