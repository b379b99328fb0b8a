using BsnCloud.Domain.Postures;

namespace BsnCloud.Domain.Care;

/// <summary>Finds rising after lying: half a minute down, then three seconds sitting up or on the feet.</summary>
public readonly record struct BedRest
{
    private const long SettleMs = 30_000;
    private const long RiseMs = 3_000;

    public long? LyingSinceMs { get; init; }

    /// <summary>When the person came upright, until they have stayed so long enough.</summary>
    public long? RisingSinceMs { get; init; }

    public long? RoseAtMs { get; init; }

    internal static BedRest Read(BinaryReader reader, long originMs) => new()
    {
        LyingSinceMs = reader.ReadTime(originMs),
        RisingSinceMs = reader.ReadTime(originMs),
        RoseAtMs = reader.ReadTime(originMs),
    };

    internal void Write(BinaryWriter writer, long originMs)
    {
        writer.WriteTime(LyingSinceMs, originMs);
        writer.WriteTime(RisingSinceMs, originMs);
        writer.WriteTime(RoseAtMs, originMs);
    }

    internal BedRest After(LabelledSpan span)
    {
        if (Posture.IsLying(span.Label))
        {
            return this with { LyingSinceMs = LyingSinceMs ?? span.StartMs, RisingSinceMs = null };
        }

        if (span.Label is Posture.NotWorn || LyingSinceMs is null)
        {
            return new BedRest { RoseAtMs = RoseAtMs };
        }

        if (span.Label is not Posture.Sitting && !Posture.IsOnFeet(span.Label))
        {
            // Reclining is a raised bed head, and an unknown posture settles nothing.
            return span.Label is Posture.Reclining ? this with { RisingSinceMs = null } : this;
        }

        var risingSinceMs = RisingSinceMs ?? span.StartMs;
        return span.EndMs - risingSinceMs < RiseMs
            ? this with { RisingSinceMs = risingSinceMs }
            : new BedRest { RoseAtMs = risingSinceMs - LyingSinceMs >= SettleMs ? risingSinceMs : RoseAtMs };
    }
}
