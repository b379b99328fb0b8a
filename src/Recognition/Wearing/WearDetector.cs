using System.Numerics;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Wearing;

/// <summary>
/// Tells a still person from a table. Breathing and sway move a node slowly, so its half-second means differ more across two
/// seconds than across half a second; the noise of a sensor on a table differs equally across both, however large it is.
/// </summary>
internal sealed class WearDetector : IStage
{
    private readonly PerNode<Watch> watches = new();

    public void OnTick(BodySignal signal, IRecognitionSink sink)
    {
        var trunkIsOff = signal.Nodes.Exists(static node => node is { IsTrunk: true, IsLifeless: true, Acceleration.IsPresent: true });
        foreach (var node in signal.Nodes)
        {
            if (node.Acceleration.IsPresent)
            {
                watches[node].OnTick(node, trunkIsOff);
            }
        }
    }

    public void Save(BinaryWriter writer) => watches.Save(writer);

    public void Restore(BinaryReader reader) => watches.Restore(reader);

    private sealed class Watch : INodeState
    {
        private const int BlockTicks = 60;
        private const int TrunkPatienceTicks = 5 * 120;

        /// <summary>A sleeper's limb need not move with their breath, so it gets longer unless the trunk node is off too.</summary>
        private const int LimbPatienceTicks = 45 * 120;
        private const float MovementG = 0.03f;
        private const float LeastSlowG = 0.0007f;
        private const float SlowToFastPower = 1.7f;

        private readonly Vector3[] means = new Vector3[4];
        private float fastPower;
        private float slowPower;
        private int quietTicks;

        public void OnTick(NodeTrack node, bool trunkIsOff)
        {
            var mean = node.Acceleration.TickMean;
            var fast = Vector3.DistanceSquared(mean, means[^1]);
            (fastPower, slowPower) = (fastPower + fast, slowPower + Vector3.DistanceSquared(mean, means[0]));
            means.AsSpan(1).CopyTo(means);
            means[^1] = mean;

            var moved = fast > MovementG * MovementG;
            if (moved || ++quietTicks % BlockTicks == 0)
            {
                var breathes = slowPower > SlowToFastPower * fastPower && slowPower > BlockTicks * LeastSlowG * LeastSlowG;
                (quietTicks, fastPower, slowPower) = (moved || breathes ? 0 : quietTicks, 0, 0);
            }

            node.IsLifeless = quietTicks >= (node.IsTrunk || trunkIsOff ? TrunkPatienceTicks : LimbPatienceTicks);
        }

        public void Save(BinaryWriter writer)
        {
            writer.WriteValues<Vector3>(means);
            writer.WriteValues([fastPower, slowPower]);
            writer.Write(quietTicks);
        }

        public void Restore(BinaryReader reader)
        {
            reader.ReadValues<Vector3>(means);
            (fastPower, slowPower, quietTicks) = (reader.ReadSingle(), reader.ReadSingle(), reader.ReadInt32());
        }
    }
}
