namespace BsnCloud.Recognition.Postures;

internal static class Confidence
{
    /// <summary>
    /// A stranger's errors last for many ticks, which the HMM takes for many witnesses. Shrinking its odds makes the figure
    /// match how often the posture is right in cross-validation.
    /// </summary>
    public static float Calibrated(double posterior)
    {
        const double exponent = 0.6;
        var odds = Math.Pow(posterior / Math.Max(1 - posterior, 1e-4), exponent);
        return (float)Math.Min(posterior, odds / (1 + odds));
    }
}
