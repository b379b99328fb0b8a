using BsnCloud.Domain.Time;

namespace BsnCloud.Domain.Care;

/// <summary>A time as its distance from a nearby origin, zigzag coded in a few bytes. Zero stands for null.</summary>
internal static class CompactTime
{
    public static void WriteTime(this BinaryWriter writer, MeasuredTime? time, MeasuredTime origin)
    {
        if (time is not { } known)
        {
            writer.Write7BitEncodedInt64(0);
            return;
        }

        var distanceMs = known.MsSince(origin);
        var zigzag = (distanceMs << 1) ^ (distanceMs >> 63);
        writer.Write7BitEncodedInt64(zigzag + 1);
    }

    public static MeasuredTime? ReadTime(this BinaryReader reader, MeasuredTime origin)
    {
        var zigzag = reader.Read7BitEncodedInt64() - 1;
        if (zigzag < 0)
        {
            return null;
        }

        var distanceMs = (zigzag >> 1) ^ -(zigzag & 1);
        return origin.PlusMs(distanceMs);
    }
}
