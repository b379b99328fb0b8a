namespace BsnCloud.Recognition.Methods.Layered;

/// <summary>
/// The hidden states of one node in He, Hu and Tan: three of motion, and five stable ones. Their X axis is the body's z, and
/// their Y the body's x.
/// </summary>
internal enum NodeState : byte
{
    Intense,
    Medium,
    Delicate,
    XToEarth,
    XToSky,
    YToEarth,
    YToSky,
    Level,
}
