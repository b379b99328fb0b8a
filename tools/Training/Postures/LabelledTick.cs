using System.Numerics;
using BsnCloud.Recognition.Postures;
using BsnCloud.Training.Learning;

namespace BsnCloud.Training.Postures;

/// <param name="OtherRest">What <see cref="TiltMemory"/> held at this tick of the recording.</param>
internal sealed record LabelledTick(NodeRecording Node, int Tick, StateSet States, Vector3 OtherRest, Wearer Wearer)
{
    public string Set => Node.Trial.Set;
}
