using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;

namespace BsnCloud.Domain.Care;

/// <summary>Since when the person has neither walked nor changed posture. A change of under five seconds is a flicker.</summary>
public readonly record struct Stillness
{
    private static readonly TimeSpan LeastChange = TimeSpan.FromSeconds(5);

    /// <summary>The posture that is being held.</summary>
    public string? Held { get; init; }

    public MeasuredTime? Since { get; init; }

    /// <summary>When another posture began, until it has lasted long enough to count.</summary>
    public MeasuredTime? ChangingSince { get; init; }

    public MeasuredTime? WalkedAt { get; init; }

    internal static Stillness Read(BinaryReader reader, MeasuredTime origin)
    {
        var held = reader.ReadString();
        return new Stillness
        {
            Held = held.Length > 0 ? held : null,
            Since = reader.ReadTime(origin),
            ChangingSince = reader.ReadTime(origin),
            WalkedAt = reader.ReadTime(origin),
        };
    }

    internal void Write(BinaryWriter writer, MeasuredTime origin)
    {
        writer.Write(Held ?? "");
        writer.WriteTime(Since, origin);
        writer.WriteTime(ChangingSince, origin);
        writer.WriteTime(WalkedAt, origin);
    }

    internal Stillness After(LabelledSpan span)
    {
        if (span.Label == Held)
        {
            return HeldUntil(span.End);
        }

        var changingSince = ChangingSince ?? span.Start;
        if (span.End - changingSince < LeastChange)
        {
            return this with { ChangingSince = changingSince };
        }

        var changed = this with { Held = span.Label, Since = changingSince };
        return changed.HeldUntil(span.End);
    }

    private Stillness HeldUntil(MeasuredTime end)
    {
        if (Posture.IsAmbulating(Held))
        {
            return this with { Since = end, WalkedAt = end, ChangingSince = null };
        }

        return this with { ChangingSince = null };
    }
}
