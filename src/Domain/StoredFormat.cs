namespace BsnCloud.Domain;

/// <summary>The pieces that the binary formats of checkpoints, statuses and bus messages are made of.</summary>
public static class StoredFormat
{
    private const int LargestSpareBytes = 1 << 20;

    /// <summary>Saves a buffer for each status. A write within a write finds none, and makes its own.</summary>
    [ThreadStatic]
    private static BinaryWriter? spare;

    public static byte[] Write<T>(T value, Action<BinaryWriter, T> write)
    {
        var writer = spare ?? new BinaryWriter(new MemoryStream());
        spare = null;
        var stream = (MemoryStream)writer.BaseStream;
        stream.SetLength(0);
        write(writer, value);
        if (stream.Capacity <= LargestSpareBytes)
        {
            spare = writer;
        }

        return stream.ToArray();
    }

    public static T Read<T>(byte[] data, Func<BinaryReader, T> read)
    {
        using var reader = new BinaryReader(new MemoryStream(data));
        return read(reader);
    }

    public static void Expect(BinaryReader reader, byte version, string what)
    {
        var found = reader.ReadByte();
        if (found != version)
        {
            throw new InvalidDataException($"This {what} has format version {found}; this release reads version {version}.");
        }
    }

    /// <summary>For a format that has had several versions.</summary>
    public static byte ReadVersion(BinaryReader reader, byte newest, string what)
    {
        var found = reader.ReadByte();
        if (found < 1 || found > newest)
        {
            throw new InvalidDataException($"This {what} has format version {found}; this release reads version 1 to {newest}.");
        }

        return found;
    }

    public static void WriteBlock(this BinaryWriter writer, ReadOnlySpan<byte> block)
    {
        writer.Write7BitEncodedInt(block.Length);
        writer.Write(block);
    }

    public static byte[] ReadBlock(this BinaryReader reader) => reader.ReadBytes(reader.Read7BitEncodedInt());

    public static void WriteGuid(this BinaryWriter writer, Guid value)
    {
        Span<byte> bytes = stackalloc byte[16];
        value.TryWriteBytes(bytes);
        writer.Write(bytes);
    }

    public static Guid ReadGuid(this BinaryReader reader)
    {
        Span<byte> bytes = stackalloc byte[16];
        reader.ReadExactly(bytes);
        return new Guid(bytes);
    }

    public static void WriteList<T>(this BinaryWriter writer, IReadOnlyList<T> items, Action<BinaryWriter, T> write)
    {
        writer.Write7BitEncodedInt(items.Count);
        for (var i = 0; i < items.Count; i++)
        {
            write(writer, items[i]);
        }
    }

    public static T[] ReadList<T>(this BinaryReader reader, Func<BinaryReader, T> read)
    {
        var count = reader.Read7BitEncodedInt();
        var items = count == 0 ? [] : new T[count];
        for (var i = 0; i < count; i++)
        {
            items[i] = read(reader);
        }

        return items;
    }
}
