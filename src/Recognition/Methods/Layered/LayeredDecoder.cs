using BsnCloud.Domain.Postures;
using BsnCloud.Recognition.Hmm;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Methods.Layered;

/// <summary>
/// The layered HMM of He, Hu and Tan. Each unit is decided when it ends, going on from the activity that the last ended in.
/// </summary>
internal sealed class LayeredDecoder(LayeredModel model) : UnitStage, IPostureDecoder
{
    private int lastActivity = -1;

    /// <summary>One bit for each site that was in the last unit.</summary>
    private int sitesHeard = -1;

    public IReadOnlyList<string> Missing(BodySignal signal) =>
        [.. Unit.Sites.Where((_, site) => ((sitesHeard >> site) & 1) == 0).Select(site => site.ToString().ToLowerInvariant())];

    public override void Flush(IRecognitionSink sink)
    {
        base.Flush(sink);
        lastActivity = -1;
    }

    public override void Save(BinaryWriter writer)
    {
        base.Save(writer);
        writer.WriteValues([lastActivity, sitesHeard]);
    }

    public override void Restore(BinaryReader reader)
    {
        base.Restore(reader);
        (lastActivity, sitesHeard) = (reader.ReadInt32(), reader.ReadInt32());
    }

    protected override bool OnUnit(Unit whole, IRecognitionSink sink)
    {
        var activities = model.Activities.Length;
        Span<int> path = stackalloc int[Unit.Slots];
        Span<double> likelihoods = stackalloc double[Unit.Slots * activities];
        model.Decode(whole, lastActivity < 0 ? null : lastActivity, path, likelihoods);

        // The scrap of a unit at the end of a signal may hold no whole window.
        var (heard, isScrap) = (0, int.PopCount(whole.DataSlots) < Unit.Slots / 2);
        for (var slot = 0; slot < Unit.Slots; slot++)
        {
            for (var site = 0; site < Unit.Sites.Length; site++)
            {
                heard |= whole.HasSymbols(site, slot) || whole.States[(slot * Unit.Sites.Length) + site] < BottomLayer.States
                    ? 1 << site
                    : 0;
            }

            if (((whole.DataSlots >> slot) & 1) == 1)
            {
                var (row, startMs) = (slot * activities, whole.StartMs + (slot * Unit.SlotMs));
                Distribution.Normalize(likelihoods.Slice(row, activities));
                lastActivity = path[slot] < 0 && isScrap ? lastActivity : path[slot];
                var (label, confidence) = lastActivity < 0
                    ? (Posture.Unknown, 0)
                    : (model.Activities[lastActivity], likelihoods[row + lastActivity]);
                var (fromMs, toMs) = (Math.Max(startMs, whole.Covered.FromMs), Math.Min(startMs + Unit.SlotMs, whole.Covered.ToMs));
                sink.OnPosture(new LabelledSpan(fromMs, toMs, label, (float)confidence));
            }
        }

        sitesHeard = heard == 0 && isScrap && sitesHeard != -1 ? sitesHeard : heard;
        return false;
    }
}
