namespace BsnCloud.Domain.Care;

/// <summary>A time as its distance from a nearby origin, zigzag coded in a few bytes. Zero stands for null.</summary>
internal static class CompactTime
{
    public static void WriteTime(this BinaryWriter writer, long? timeMs, long originMs) =>
        writer.Write7BitEncodedInt64(timeMs - originMs is { } distance ? ((distance << 1) ^ (distance >> 63)) + 1 : 0);

    public static long? ReadTime(this BinaryReader reader, long originMs)
    {
        var zigzag = reader.Read7BitEncodedInt64() - 1;
        return zigzag < 0 ? null : originMs + ((zigzag >> 1) ^ -(zigzag & 1));
    }
}
