namespace BsnCloud.Domain.Frames;

/// <summary>The 16-bit fixed point that frames hold. An extreme value is clamped, because it may be the fall.</summary>
public static class Sample
{
    public const short Missing = short.MinValue;
    public const double PerG = 1000;
    public const double PerDegreePerSecond = 10;
    public const double PerRssiUnit = 100;
    public const double MetresPerSecondSquaredInG = 9.80665;

    public static short FromG(double g) => Quantize(g * PerG);

    public static short FromRssi(double rssi) => Quantize(rssi * PerRssiUnit);

    /// <summary>Rounds a value that is already scaled. NaN becomes <see cref="Missing"/>.</summary>
    public static short Quantize(double scaled) =>
        double.IsNaN(scaled) ? Missing : (short)Math.Round(Math.Clamp(scaled, -short.MaxValue, short.MaxValue));
}
