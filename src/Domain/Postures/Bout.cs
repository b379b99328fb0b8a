namespace BsnCloud.Domain.Postures;

/// <summary>The labels that energy segmentation gives.</summary>
public static class Bout
{
    public const string Activity = "activity";
    public const string Rest = "rest";
}
