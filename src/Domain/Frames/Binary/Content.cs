namespace BsnCloud.Domain.Frames.Binary;

/// <summary>The flags byte of a node or a link, which says what follows it.</summary>
[Flags]
internal enum Content : byte
{
    None = 0,
    Acceleration = 1,
    Rotation = 2,
    TiltCodes = 4,
    States = 8,
    Battery = 16,

    /// <summary>Samples are plain 16-bit numbers, which is all that a small device need implement.</summary>
    Plain = 128,
    Known = Acceleration | Rotation | TiltCodes | States | Battery | Plain,
}
