using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;

namespace BsnCloud.Domain.Care;

/// <summary>Finds rising after lying: half a minute down, then three seconds sitting up or on the feet.</summary>
public readonly record struct BedRest
{
    private static readonly TimeSpan LeastRest = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan LeastRise = TimeSpan.FromSeconds(3);

    public MeasuredTime? LyingSince { get; init; }

    /// <summary>When the person came upright, until they have stayed so long enough.</summary>
    public MeasuredTime? RisingSince { get; init; }

    public MeasuredTime? RoseAt { get; init; }

    internal static BedRest Read(BinaryReader reader, MeasuredTime origin) => new()
    {
        LyingSince = reader.ReadTime(origin),
        RisingSince = reader.ReadTime(origin),
        RoseAt = reader.ReadTime(origin),
    };

    internal void Write(BinaryWriter writer, MeasuredTime origin)
    {
        writer.WriteTime(LyingSince, origin);
        writer.WriteTime(RisingSince, origin);
        writer.WriteTime(RoseAt, origin);
    }

    internal BedRest After(LabelledSpan span)
    {
        if (Posture.IsLying(span.Label))
        {
            return this with { LyingSince = LyingSince ?? span.Start, RisingSince = null };
        }

        if (span.Label is Posture.NotWorn || LyingSince is not { } lyingSince)
        {
            return new BedRest { RoseAt = RoseAt };
        }

        if (span.Label is Posture.Reclining)
        {
            // A raised bed head is no rise.
            return this with { RisingSince = null };
        }

        var isUpright = span.Label is Posture.Sitting || Posture.IsOnFeet(span.Label);
        if (!isUpright)
        {
            // An unknown posture settles nothing.
            return this;
        }

        var risingSince = RisingSince ?? span.Start;
        if (span.End - risingSince < LeastRise)
        {
            return this with { RisingSince = risingSince };
        }

        var hadRested = risingSince - lyingSince >= LeastRest;
        return new BedRest { RoseAt = hadRested ? risingSince : RoseAt };
    }
}
