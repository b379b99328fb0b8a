using System.Numerics;
using BsnCloud.Recognition.Postures;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Wearing;

/// <summary>The <c>auto</c> mounting: up is what a node reads on average while the person walks.</summary>
internal sealed class MountingFinder(ModelSet models) : IStage
{
    private readonly PerNode<Search> searches = new();

    public void OnTick(BodySignal signal, IRecognitionSink sink)
    {
        foreach (var node in signal.Nodes)
        {
            if (node.Mounting.Up is null && node.Site is not null)
            {
                searches[node].OnTick(node, models, signal.StartMs);
            }
        }
    }

    public void Save(BinaryWriter writer) => searches.Save(writer);

    public void Restore(BinaryReader reader) => searches.Restore(reader);

    private sealed class Search : INodeState
    {
        private const int FirstAfterTicks = 5;
        private const int TurnedAfterTicks = 12;
        private const int TicksKept = 240;
        private const float LeastSwing = 0.08f;
        private static readonly float SameWayUp = Directions.Cos(55);
        private static readonly float WorthTurning = Directions.Cos(4);

        private readonly NetworkWindow window = new();
        private Vector3 up;
        private int upTicks;

        /// <summary>The sum over an unbroken walk that does not fit <see cref="up"/>, as when the node was put back upside down.</summary>
        private Vector3 rival;
        private int rivalTicks;

        public void OnTick(NodeTrack node, ModelSet models, long tickMs)
        {
            if (!IsWalking(node.Acceleration, models, tickMs))
            {
                (rival, rivalTicks) = (default, 0);
                return;
            }

            if (upTicks > 0 && Vector3.Dot(window.Gravity, up.Unit()) > SameWayUp)
            {
                upTicks = Math.Min(upTicks + 1, TicksKept);
                (up, rival, rivalTicks) = (Vector3.Lerp(up, window.Gravity, 1f / upTicks), default, 0);
            }
            else
            {
                (rival, rivalTicks) = (rival + window.Gravity, rivalTicks + 1);
                if (rivalTicks >= (upTicks == 0 ? FirstAfterTicks : TurnedAfterTicks))
                {
                    (up, upTicks, rival, rivalTicks) = (rival.Unit(), rivalTicks, default, 0);
                }
            }

            if (up != Vector3.Zero && (!node.Orientation.HasUp || Vector3.Dot(up.Unit(), node.Orientation.Up) < WorthTurning))
            {
                node.Orientation = node.Orientation.WithUp(up.Unit());
            }
        }

        public void Save(BinaryWriter writer)
        {
            writer.WriteValues([up, rival]);
            writer.WriteValues([upTicks, rivalTicks]);
        }

        public void Restore(BinaryReader reader) =>
            (up, rival, upTicks, rivalTicks) = (reader.ReadVector(), reader.ReadVector(), reader.ReadInt32(), reader.ReadInt32());

        private bool IsWalking(SampleTrack track, ModelSet models, long tickMs)
        {
            var (least, most) = (float.MaxValue, 0f);
            foreach (var sample in track.Samples[^(2 * SampleTrack.PerTick)..])
            {
                (least, most) = (Math.Min(least, sample.W), Math.Max(most, sample.W));
            }

            if (!track.IsPresent || most - least < LeastSwing)
            {
                return false;
            }

            Span<float> probabilities = stackalloc float[PostureNetwork.States];
            window.Advance(models[NetworkKind.Motion], track, Orientation.Unknown, tickMs);
            window.Score(default, probabilities);
            return probabilities[(int)State.Standing] + probabilities[(int)State.Sitting] + probabilities[(int)State.Lying] < 0.2f;
        }
    }
}
