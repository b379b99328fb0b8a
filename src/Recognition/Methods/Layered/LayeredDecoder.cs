using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition.Hmm;
using BsnCloud.Recognition.Signals;
using static BsnCloud.Recognition.Methods.Layered.LayeredModel;

namespace BsnCloud.Recognition.Methods.Layered;

/// <summary>
/// The layered HMM of He, Hu and Tan. Each unit is decided when it ends, going on from the activity that the last ended in.
/// </summary>
internal sealed class LayeredDecoder(LayeredModel model) : UnitStage, IPostureDecoder
{
    /// <summary>Every bit is set, so no site counts as missing.</summary>
    private const int NoUnitYet = -1;
    private const int NoSites = 0;

    private int lastActivity = NoActivity;

    /// <summary>One bit for each site that was in the last unit.</summary>
    private int sitesHeard = NoUnitYet;

    public IReadOnlyList<string> Missing(BodySignal signal)
    {
        var unheard = Unit.Sites.Where((_, site) => (sitesHeard & (1 << site)) == 0);
        return [.. unheard.Select(site => site.ToString().ToLowerInvariant())];
    }

    public override void Flush(IRecognitionSink sink)
    {
        base.Flush(sink);
        lastActivity = NoActivity;
    }

    public override void Save(BinaryWriter writer)
    {
        base.Save(writer);
        writer.Write(lastActivity);
        writer.Write(sitesHeard);
    }

    public override void Restore(BinaryReader reader)
    {
        base.Restore(reader);
        lastActivity = reader.ReadInt32();
        sitesHeard = reader.ReadInt32();
    }

    protected override void OnUnit(Unit whole, IRecognitionSink sink)
    {
        var activities = model.Activities.Length;
        Span<int> path = stackalloc int[Unit.Slots];
        Span<double> likelihoods = stackalloc double[Unit.Slots * activities];
        model.Decode(whole, lastActivity == NoActivity ? null : lastActivity, path, likelihoods);

        // The scrap of a unit at the end of a signal may hold no whole window. What came before it holds then.
        var isScrap = whole.SlotsWithData < Unit.Slots / 2;
        for (var slot = 0; slot < Unit.Slots; slot++)
        {
            if (!whole.HasData(slot))
            {
                continue;
            }

            if (path[slot] != NoActivity || !isScrap)
            {
                lastActivity = path[slot];
            }

            sink.OnPosture(SpanOf(whole, slot, lastActivity, likelihoods.Slice(slot * activities, activities)));
        }

        var heard = SitesIn(whole);
        var isEmptyScrap = isScrap && heard == NoSites;
        if (!isEmptyScrap || sitesHeard == NoUnitYet)
        {
            sitesHeard = heard;
        }
    }

    private static int SitesIn(Unit unit)
    {
        var sites = NoSites;
        for (var site = 0; site < Unit.Sites.Length; site++)
        {
            if (unit.Hears(site))
            {
                sites |= 1 << site;
            }
        }

        return sites;
    }

    /// <summary>The confidence is the activity's share of the slot's likelihood.</summary>
    private LabelledSpan SpanOf(Unit unit, int slot, int activity, Span<double> likelihood)
    {
        var time = unit.TimeOf(slot);
        var from = MeasuredTime.Max(time.From, unit.Covered.From);
        var to = MeasuredTime.Min(time.To, unit.Covered.To);
        if (activity == NoActivity)
        {
            return new LabelledSpan(from, to, Posture.Unknown, 0);
        }

        Distribution.Normalize(likelihood);
        return new LabelledSpan(from, to, model.Activities[activity], (float)likelihood[activity]);
    }
}
