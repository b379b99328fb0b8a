namespace BsnCloud.Recognition.Postures;

internal static class Confidence
{
    private const double OddsExponent = 0.6;

    /// <summary>Keeps the odds of a posterior of one finite.</summary>
    private const double LeastDoubt = 1e-4;

    /// <summary>
    /// A stranger's errors last for many ticks, which the HMM takes for many witnesses. Shrinking its odds makes the figure
    /// match how often the posture is right in cross-validation.
    /// </summary>
    public static float Calibrated(double posterior)
    {
        var odds = posterior / Math.Max(1 - posterior, LeastDoubt);
        var shrunkOdds = Math.Pow(odds, OddsExponent);
        return (float)Math.Min(posterior, shrunkOdds / (1 + shrunkOdds));
    }
}
