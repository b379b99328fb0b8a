using System.Numerics;
using System.Runtime.InteropServices;
using BsnCloud.Domain.Time;

namespace BsnCloud.Recognition;

/// <summary>Times, vectors and runs of numbers as checkpoints and model files hold them: bare bytes, with no names or lengths.</summary>
internal static class StoredValues
{
    /// <summary>Restores one object from what another saves.</summary>
    public static void Copy(Action<BinaryWriter> save, Action<BinaryReader> restore)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        using var reader = new BinaryReader(bytes);
        save(writer);
        bytes.Position = 0;
        restore(reader);
    }

    public static void WriteTime(this BinaryWriter writer, MeasuredTime time) => writer.Write(time.UnixMs);

    public static MeasuredTime ReadTime(this BinaryReader reader) => new(reader.ReadInt64());

    public static void WriteRange(this BinaryWriter writer, MeasuredRange range)
    {
        writer.WriteTime(range.From);
        writer.WriteTime(range.To);
    }

    public static MeasuredRange ReadRange(this BinaryReader reader) => new(reader.ReadTime(), reader.ReadTime());

    public static void WriteVector(this BinaryWriter writer, Vector3 vector) => writer.WriteValues([vector]);

    public static Vector3 ReadVector(this BinaryReader reader) => new(reader.ReadSingle(), reader.ReadSingle(), reader.ReadSingle());

    public static void WriteValues<T>(this BinaryWriter writer, ReadOnlySpan<T> values)
        where T : unmanaged => writer.Write(MemoryMarshal.AsBytes(values));

    public static void ReadValues<T>(this BinaryReader reader, Span<T> values)
        where T : unmanaged => reader.ReadExactly(MemoryMarshal.AsBytes(values));
}
