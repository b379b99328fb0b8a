using BsnCloud.Domain.Time;

namespace BsnCloud.Domain.Care;

/// <summary>What the time-based alert rules need to know of a subject's recent past, in measured time.</summary>
public sealed record CareFacts
{
    private const byte FormatVersion = 1;

    /// <summary>The end of the newest posture that was taken in; null before the first.</summary>
    public MeasuredTime? PostureUntil { get; init; }

    public TurnClock Turning { get; init; }

    public BedRest Bed { get; init; }

    public Stillness Stillness { get; init; }

    /// <exception cref="InvalidDataException">A later release wrote it.</exception>
    public static CareFacts Read(BinaryReader reader)
    {
        var version = reader.ReadByte();
        if (version != FormatVersion)
        {
            throw new InvalidDataException($"Care facts have format {version}, and this release reads format {FormatVersion}.");
        }

        var postureUntil = reader.ReadTime(MeasuredTime.Zero);
        var origin = postureUntil ?? MeasuredTime.Zero;
        return new CareFacts
        {
            PostureUntil = postureUntil,
            Turning = TurnClock.Read(reader, origin),
            Bed = BedRest.Read(reader, origin),
            Stillness = Stillness.Read(reader, origin),
        };
    }

    /// <summary>Writes about 50 bytes.</summary>
    public void Write(BinaryWriter writer)
    {
        var origin = PostureUntil ?? MeasuredTime.Zero;
        writer.Write(FormatVersion);
        writer.WriteTime(PostureUntil, MeasuredTime.Zero);
        Turning.Write(writer, origin);
        Bed.Write(writer, origin);
        Stillness.Write(writer, origin);
    }
}
