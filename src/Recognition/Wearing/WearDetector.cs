using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Wearing;

/// <summary>Marks a node as lifeless once it has shown no sign of a body for long enough.</summary>
internal sealed class WearDetector : IStage
{
    private const int TicksPerMinute = 60_000 / BodySignal.TickMs;
    private const int TrunkPatienceTicks = 5 * TicksPerMinute;

    /// <summary>A sleeper's limb need not move with their breath, so it gets longer unless the trunk node is off too.</summary>
    private const int LimbPatienceTicks = 45 * TicksPerMinute;

    private readonly PerNode<LifeWatch> watches = new();

    public void OnTick(BodySignal signal, IRecognitionSink sink)
    {
        var trunkIsOff = signal.Nodes.Exists(static node => node is { IsTrunk: true, IsLifeless: true, Acceleration.IsPresent: true });
        foreach (var node in signal.Nodes)
        {
            if (node.Acceleration.IsPresent)
            {
                var watch = watches[node];
                watch.Note(node.Acceleration.TickMean);
                var patienceTicks = node.IsTrunk || trunkIsOff ? TrunkPatienceTicks : LimbPatienceTicks;
                node.IsLifeless = watch.QuietTicks >= patienceTicks;
            }
        }
    }

    public void Save(BinaryWriter writer) => watches.Save(writer);

    public void Restore(BinaryReader reader) => watches.Restore(reader);
}
