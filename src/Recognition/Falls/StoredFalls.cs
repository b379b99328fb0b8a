using BsnCloud.Domain.Alerts;

namespace BsnCloud.Recognition.Falls;

/// <summary>A fall from an impact that has not been told yet, or none, as a checkpoint holds it.</summary>
internal static class StoredFalls
{
    public static void WriteFall(this BinaryWriter writer, Fall? fall)
    {
        writer.Write(fall is not null);
        if (fall is null)
        {
            return;
        }

        writer.WriteTime(fall.At);
        writer.WriteTime(fall.DecidedAt);
        writer.Write(fall.ImpactG.GetValueOrDefault());
        writer.Write(fall.Direction ?? "");
        writer.Write(fall.Confidence);
        writer.Write(fall.Doubt ?? "");
    }

    public static Fall? ReadFall(this BinaryReader reader)
    {
        var exists = reader.ReadBoolean();
        if (!exists)
        {
            return null;
        }

        return new Fall(
            At: reader.ReadTime(),
            DecidedAt: reader.ReadTime(),
            ImpactG: reader.ReadDouble(),
            Direction: NullIfEmpty(reader.ReadString()),
            PostureBefore: null,
            Confidence: reader.ReadDouble())
        {
            Doubt = NullIfEmpty(reader.ReadString()),
        };
    }

    private static string? NullIfEmpty(string text) => text.Length == 0 ? null : text;
}
