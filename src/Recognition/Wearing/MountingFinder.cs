using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Wearing;

/// <summary>The <c>auto</c> mounting: looks for up on each placed node whose mounting does not give it.</summary>
internal sealed class MountingFinder(ModelSet models) : IStage
{
    private readonly PerNode<UpSearch> searches = new();

    public void OnTick(BodySignal signal, IRecognitionSink sink)
    {
        foreach (var node in signal.Nodes)
        {
            if (node.Mounting.Up is null && node.Site is not null)
            {
                searches[node].OnTick(node, models, signal.Start);
            }
        }
    }

    public void Save(BinaryWriter writer) => searches.Save(writer);

    public void Restore(BinaryReader reader) => searches.Restore(reader);
}
