using System.Numerics;

namespace BsnCloud.Recognition.Postures;

/// <summary>What a node's past says about its present tilt; zero for what is not known. Unit vectors in the body frame.</summary>
/// <param name="Upright">What the node reads on average while the person walks.</param>
/// <param name="OtherRest">What it read in the last upright rest that differed from the present.</param>
internal readonly record struct TiltContext(Vector3 Upright, Vector3 OtherRest, bool IsChest)
{
    public static TiltContext None => default;
}
