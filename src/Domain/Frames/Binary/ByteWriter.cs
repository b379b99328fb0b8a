using System.Buffers;
using System.Text;

namespace BsnCloud.Domain.Frames.Binary;

/// <summary>A growing buffer on pooled memory.</summary>
internal sealed class ByteWriter : IDisposable
{
    private byte[] buffer = ArrayPool<byte>.Shared.Rent(2048);
    private int length;

    public ReadOnlySpan<byte> Written => buffer.AsSpan(0, length);

    /// <summary>Room for at least <paramref name="size"/> bytes; <see cref="Advance"/> says how many were used.</summary>
    public Span<byte> Reserve(int size)
    {
        if (buffer.Length - length < size)
        {
            var larger = ArrayPool<byte>.Shared.Rent(Math.Max(length + size, buffer.Length * 2));
            Written.CopyTo(larger);
            ArrayPool<byte>.Shared.Return(buffer);
            buffer = larger;
        }

        return buffer.AsSpan(length);
    }

    public void Advance(int size) => length += size;

    public void Clear() => length = 0;

    public void WriteByte(byte value)
    {
        Reserve(1)[0] = value;
        length++;
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(Reserve(bytes.Length));
        length += bytes.Length;
    }

    /// <inheritdoc cref="ByteReader.ReadVarint"/>
    public void WriteVarint(ulong value)
    {
        while (value >= 0x80)
        {
            WriteByte((byte)(value | 0x80));
            value >>= 7;
        }

        WriteByte((byte)value);
    }

    public void WriteText(string text)
    {
        var size = Encoding.UTF8.GetByteCount(text);
        WriteVarint((ulong)size);
        Advance(Encoding.UTF8.GetBytes(text, Reserve(size)));
    }

    public void Dispose() => ArrayPool<byte>.Shared.Return(buffer);
}
