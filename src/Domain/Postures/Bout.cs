namespace BsnCloud.Domain.Postures;

/// <summary>The labels that energy segmentation gives.</summary>
public static class Bout
{
    public const string Activity = "activity";
    public const string Rest = "rest";

    /// <summary>The label of the second at which a turn in bed began.</summary>
    public const string Turn = "turn";
}
