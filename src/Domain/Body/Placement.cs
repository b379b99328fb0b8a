namespace BsnCloud.Domain.Body;

/// <summary>Where a node is worn, without the side.</summary>
public enum Site
{
    Waist,
    Chest,
    Thigh,
    Ankle,
    Wrist,
    UpperArm,
}

public static class Placement
{
    public const string Choices = "chest, waist, thigh, ankle, wrist or upper_arm, a limb optionally with left_ or right_ in front";

    /// <summary>Null for a name that is no placement.</summary>
    public static Site? SiteOf(string? name) => name?.ToLowerInvariant() switch
    {
        "chest" => Site.Chest,
        "waist" => Site.Waist,
        "thigh" or "left_thigh" or "right_thigh" => Site.Thigh,
        "ankle" or "left_ankle" or "right_ankle" => Site.Ankle,
        "wrist" or "left_wrist" or "right_wrist" => Site.Wrist,
        "upper_arm" or "left_upper_arm" or "right_upper_arm" => Site.UpperArm,
        _ => null,
    };

    public static string Require(string? name)
    {
        if (name is null || SiteOf(name) is null)
        {
            throw new InputException($"'{name}' is not a placement. Use {Choices}.");
        }

        return name.ToLowerInvariant();
    }

    public static bool IsTrunk(this Site site) => site is Site.Chest or Site.Waist;
}
