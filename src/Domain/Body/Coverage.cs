using BsnCloud.Domain.Postures;

namespace BsnCloud.Domain.Body;

/// <summary>What a subject's nodes can tell.</summary>
/// <param name="Limits">A sentence for each thing that they cannot.</param>
public sealed record Coverage(
    bool Falls, bool SittingOrStanding, bool SittingOrLying, bool LyingSide, bool Stairs, IReadOnlyList<string> Limits)
{
    public static Coverage Of(BodyLayout layout, IEnumerable<string> nodes, string decoder = DecoderName.Default)
    {
        var names = nodes.ToList();
        var sites = names.ConvertAll(layout.SiteOf);
        var hasWaist = sites.Contains(Site.Waist);
        var hasTrunk = hasWaist || sites.Contains(Site.Chest);
        var hasThigh = sites.Contains(Site.Thigh);

        var decoderTellsSide = decoder is DecoderName.Default or DecoderName.TiltTable;
        var decoderTellsStairs = decoder is DecoderName.Default or DecoderName.Wavelet;
        var tellsSide = decoderTellsSide && names.Exists(node => IsOnTrunkWithHeading(layout, node));

        var unplacedLimits = names
            .Where(node => layout.SiteOf(node) is null)
            .Select(node => $"The node '{node}' has no placement, so its signal is not used.");
        return new Coverage(
            Falls: hasTrunk,
            SittingOrStanding: hasThigh || hasWaist,
            SittingOrLying: hasTrunk,
            LyingSide: tellsSide,
            Stairs: (hasTrunk || hasThigh) && decoderTellsStairs,
            Limits: [.. LimitsOf(hasTrunk, hasWaist, hasThigh, tellsSide), .. unplacedLimits]);
    }

    private static bool IsOnTrunkWithHeading(BodyLayout layout, string node)
    {
        var isOnTrunk = layout.SiteOf(node) is { } site && site.IsTrunk();
        return isOnTrunk && Mounting.Parse(layout.MountingOf(node)).Forward is not null;
    }

    private static IEnumerable<string> LimitsOf(bool hasTrunk, bool hasWaist, bool hasThigh, bool tellsSide)
    {
        if (!hasTrunk)
        {
            yield return "Falls are not detected: that needs a node on the chest or waist.";
            yield return hasThigh
                ? "Sitting and lying on the back look alike to a thigh node; both show as sitting."
                : "Only walking and running are recognised: postures need a node on the chest, waist or thigh.";
            yield break;
        }

        if (!hasThigh && !hasWaist)
        {
            yield return "Sitting and standing look alike to a chest node; add a thigh node to tell them apart.";
        }

        if (!tellsSide)
        {
            yield return "The side that the person lies on is not known with this mounting or decoder.";
        }
    }
}
