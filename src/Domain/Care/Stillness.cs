using BsnCloud.Domain.Postures;

namespace BsnCloud.Domain.Care;

/// <summary>Since when the person has neither walked nor changed posture. A change of under five seconds is a flicker.</summary>
public readonly record struct Stillness
{
    private const long ChangeMs = 5_000;

    public string? Held { get; init; }

    public long? SinceMs { get; init; }

    public long? ChangingSinceMs { get; init; }

    public long? WalkedAtMs { get; init; }

    internal static Stillness Read(BinaryReader reader, long originMs) => new()
    {
        Held = reader.ReadString() is { Length: > 0 } held ? held : null,
        SinceMs = reader.ReadTime(originMs),
        ChangingSinceMs = reader.ReadTime(originMs),
        WalkedAtMs = reader.ReadTime(originMs),
    };

    internal void Write(BinaryWriter writer, long originMs)
    {
        writer.Write(Held ?? "");
        writer.WriteTime(SinceMs, originMs);
        writer.WriteTime(ChangingSinceMs, originMs);
        writer.WriteTime(WalkedAtMs, originMs);
    }

    internal Stillness After(LabelledSpan span)
    {
        if (span.Label == Held)
        {
            return Posture.IsAmbulating(Held)
                ? this with { SinceMs = span.EndMs, WalkedAtMs = span.EndMs, ChangingSinceMs = null }
                : this with { ChangingSinceMs = null };
        }

        var changingSinceMs = ChangingSinceMs ?? span.StartMs;
        return span.EndMs - changingSinceMs < ChangeMs
            ? this with { ChangingSinceMs = changingSinceMs }
            : (this with { Held = span.Label, SinceMs = changingSinceMs }).After(span);
    }
}
