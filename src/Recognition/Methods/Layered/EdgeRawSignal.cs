using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;

namespace BsnCloud.Recognition.Methods.Layered;

/// <summary>Keeps the last seconds of raw trunk signal in edge mode, and gives out what lies around a suspect impact, once.</summary>
internal sealed class EdgeRawSignal(BodyLayout layout)
{
    public const long BeforeMs = 5_000;

    private const long AfterMs = 5_000;
    private const long KeptMs = 2 * BeforeMs;

    private readonly List<Frame> unsent = [];

    /// <summary>The end of what is wanted after the last suspect.</summary>
    private MeasuredTime wantedUntil;

    public void Keep(Frame frame)
    {
        var keptFrom = frame.Start.PlusMs(-KeptMs);
        unsent.RemoveAll(kept => kept.End < keptFrom);
        var trunkNodes = Array.FindAll(frame.Nodes, node => layout.SiteOf(node.Node)?.IsTrunk() == true);
        if (trunkNodes.Length > 0)
        {
            unsent.Add(frame with { Nodes = trunkNodes, Links = [] });
        }
    }

    /// <param name="suspects">Those since the last call. Without any, the signal after the last one may still be coming in.</param>
    public List<Frame> TakeAround(IReadOnlyList<Fall> suspects)
    {
        var wantedFrom = wantedUntil.PlusMs(-(BeforeMs + AfterMs));
        if (suspects.Count > 0)
        {
            wantedFrom = suspects[0].At.PlusMs(-BeforeMs);
            wantedUntil = suspects[^1].At.PlusMs(AfterMs);
        }

        Predicate<Frame> isWanted = frame => frame.End > wantedFrom && frame.Start < wantedUntil;
        var wanted = unsent.FindAll(isWanted);
        unsent.RemoveAll(isWanted);
        return wanted;
    }
}
