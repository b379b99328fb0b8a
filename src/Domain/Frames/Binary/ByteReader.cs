using System.Text;
using System.Text.Unicode;

namespace BsnCloud.Domain.Frames.Binary;

/// <summary>Reads bytes that may be anything: no declared size is believed before the bytes are seen to be there.</summary>
internal ref struct ByteReader(ReadOnlySpan<byte> bytes)
{
    public ReadOnlySpan<byte> Rest { get; private set; } = bytes;

    public static BadFrameException Truncated() => new("The data is shorter than it declares.");

    public ReadOnlySpan<byte> Read(int size)
    {
        if (size > Rest.Length)
        {
            throw Truncated();
        }

        var read = Rest[..size];
        Rest = Rest[size..];
        return read;
    }

    public byte ReadByte() => Read(1)[0];

    /// <summary>Seven bits a byte, lowest first. A byte's top bit says that another follows.</summary>
    public ulong ReadVarint()
    {
        var value = 0UL;
        for (var shift = 0; shift < 64; shift += 7)
        {
            var next = ReadByte();
            if (shift == 63 && next > 1)
            {
                break;
            }

            value |= (ulong)(next & 0x7f) << shift;
            if (next < 0x80)
            {
                return value;
            }
        }

        throw new BadFrameException("A number is longer than 64 bits.");
    }

    /// <summary>A count of things that take at least a byte for every <paramref name="perByte"/> of them.</summary>
    public int ReadLength(int perByte = 1)
    {
        var length = ReadVarint();
        var mostThatFit = Math.Min((long)Rest.Length * perByte, int.MaxValue);
        if (length > (ulong)mostThatFit)
        {
            throw Truncated();
        }

        return (int)length;
    }

    public string ReadText()
    {
        var text = Read(ReadLength());
        if (!Utf8.IsValid(text))
        {
            throw new BadFrameException("A name is not UTF-8.");
        }

        return Encoding.UTF8.GetString(text);
    }
}
