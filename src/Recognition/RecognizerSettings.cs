using BsnCloud.Domain.Body;
using BsnCloud.Domain.Postures;

namespace BsnCloud.Recognition;

public sealed record RecognizerSettings
{
    public string Decoder { get; init; } = DecoderName.Default;

    public BodyLayout Layout { get; init; } = BodyLayout.Default;

    /// <summary>The person's own model for the decoder; null for the shipped one.</summary>
    public byte[]? Model { get; init; }

    public ModelSet Models { get; init; } = ModelSet.Shipped;

    /// <summary>Smooth each unbroken stretch of signal as a whole, in memory, once it has ended.</summary>
    public bool Offline { get; init; }
}
