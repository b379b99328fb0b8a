using BsnCloud.Domain.Postures;

namespace BsnCloud.Domain.Body;

/// <summary>What a subject's nodes can tell.</summary>
/// <param name="Limits">A sentence for each thing that they cannot.</param>
public sealed record Coverage(
    bool Falls, bool SittingOrStanding, bool SittingOrLying, bool LyingSide, bool Stairs, IReadOnlyList<string> Limits)
{
    public static Coverage Of(BodyLayout layout, IEnumerable<string> nodes, string decoder = DecoderName.Default)
    {
        var all = nodes.Select(node => (Name: node, Site: layout.SiteOf(node))).ToList();
        bool Has(Site site) => all.Exists(node => node.Site == site);
        var (trunk, thigh) = (Has(Site.Chest) || Has(Site.Waist), Has(Site.Thigh));
        var side = decoder is DecoderName.Default or DecoderName.TiltTable
            && all.Exists(node => node.Site?.IsTrunk() == true && Mounting.Parse(layout.MountingOf(node.Name)).Forward is not null);
        (bool Applies, string Text)[] limits =
        [
            (!trunk, "Falls are not detected: that needs a node on the chest or waist."),
            (!trunk && !thigh, "Only walking and running are recognised: postures need a node on the chest, waist or thigh."),
            (thigh && !trunk, "Sitting and lying on the back look alike to a thigh node; both show as sitting."),
            (trunk && !thigh && !Has(Site.Waist), "Sitting and standing look alike to a chest node; add a thigh node to tell them apart."),
            (trunk && !side, "The side that the person lies on is not known with this mounting or decoder."),
            .. all.Where(node => node.Site is null).Select(node =>
                (true, $"The node '{node.Name}' has no placement, so its signal is not used.")),
        ];
        return new Coverage(
            trunk,
            thigh || Has(Site.Waist),
            trunk,
            side,
            (trunk || thigh) && decoder is DecoderName.Default or DecoderName.Wavelet,
            [.. limits.Where(limit => limit.Applies).Select(limit => limit.Text)]);
    }
}
