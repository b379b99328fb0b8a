using System.Numerics;
using BsnCloud.Recognition.Postures;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Wearing;

/// <summary>The <c>auto</c> mounting: looks for up on each placed node whose mounting does not give it.</summary>
/// <param name="hasTurnWatch">Leaves it to a <see cref="TurnWatch"/>, which cycling does not fool, to overturn a sure up.</param>
internal sealed class MountingFinder(ModelSet models, bool hasTurnWatch = false) : IStage
{
    private readonly PerNode<UpSearch> searches = new();

    public bool IsSureOf(NodeTrack node) => node.Mounting.Up is null && searches[node].IsSure;

    /// <summary>Goes on from an up that was proved elsewhere, if the node's mounting is <c>auto</c>.</summary>
    public void StartFrom(NodeTrack node, Vector3 up)
    {
        if (node.Mounting.Up is null)
        {
            searches[node].StartFrom(node, up);
        }
    }

    public void OnTick(BodySignal signal, IRecognitionSink sink)
    {
        foreach (var node in signal.Nodes)
        {
            if (node.Mounting.Up is null && node.Site is not null)
            {
                var isWatched = hasTurnWatch && IsSureOf(node) && NodeEvidence.ReadsPosture(node);
                searches[node].OnTick(node, models, signal.Start, mayOverturn: !isWatched);
            }
        }
    }

    public void Save(BinaryWriter writer) => searches.Save(writer);

    public void Restore(BinaryReader reader) => searches.Restore(reader);
}
