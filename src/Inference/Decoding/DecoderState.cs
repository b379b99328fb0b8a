namespace BsnCloud.Inference.Decoding;

internal enum DecoderState
{
    /// <summary>Everything that came is decided.</summary>
    Idle,

    /// <summary>Frames come in order. The last seconds are undecided, because what follows may change them.</summary>
    Flowing,

    /// <summary>Some frames lie beyond a gap, and wait for it to be filled.</summary>
    Waiting,

    /// <summary>Frames have stopped. The last seconds were decided on a copy, and later frames overrule that.</summary>
    Stopped,

    /// <summary>They have stayed away, and an impact at their very end has been reported.</summary>
    Silent,
}
