namespace BsnCloud.Domain.Frames.Json;

/// <summary>The names that a payload's objects use. Any other is skipped, so that newer gateways can add some.</summary>
internal enum Field
{
    Other,
    X,
    Y,
    Z,
    Node,
    Battery,
    Subject,
    Start,
    RateHz,
    Nodes,
    Links,
    Unit,
    From,
    To,
    Rssi,
    Gx,
    Gy,
    Gz,
    Tilt,
    States,
    Frames,

    /// <summary>A slip for <see cref="Unit"/>. Skipping it would misread every sample.</summary>
    Units,
}
