namespace BsnCloud.Recognition.Postures;

/// <summary>The hidden states of the default decoder, in the order of its networks' outputs: the rests, then the gaits.</summary>
internal enum State
{
    Standing,
    Sitting,
    Lying,
    Walking,
    StairsUp,
    StairsDown,
    Running,
}
