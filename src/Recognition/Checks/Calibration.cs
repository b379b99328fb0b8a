using System.Numerics;

namespace BsnCloud.Recognition.Checks;

/// <summary>Learns a node's gains and offsets from its still moments: the latest one in each of 26 directions.</summary>
internal sealed class Calibration
{
    /// <summary>Each axis points down, across or up, parted at 22.5° from the horizontal.</summary>
    private const int Cells = 27;
    private const float Across = 0.38f;

    // A window is still when its samples, and its first and last ticks, lie this near each other.
    private const float StillSpreadG = 0.03f;
    private const float StillDriftG = 0.02f;

    /// <summary>Three more than the fit has unknowns, so that a bad fit shows.</summary>
    private const int LeastReadings = 9;

    /// <summary>A sensor that is nowhere further than this from 1 g is left as it is.</summary>
    private const float GoodEnoughG = 0.03f;

    /// <summary>A corrected still reading this far from 1 g comes from another sensor.</summary>
    private const float ContradictionG = 0.06f;

    private const double MostResidualG = 0.015;
    private const double MostUncertainty = 0.025;
    private const float MostGainError = 0.25f;
    private const float MostOffsetG = 0.25f;

    /// <summary>A fit costs as much as many frames, so it is repeated only for a new direction, or after ten minutes of rest.</summary>
    private const int StillTicksBetweenFits = 1200;

    private readonly Vector3[] readings = new Vector3[Cells];
    private int stillTicks;

    public Correction Correction { get; private set; } = Correction.None;

    /// <param name="scale">What the sensor sends for one g.</param>
    public void Note(RestWindow window, float scale)
    {
        if (window.Spread > StillSpreadG * scale || window.Drift > StillDriftG * scale)
        {
            return;
        }

        var reading = window.Mean / scale;
        if (Correction != Correction.None && ErrorOf(Correction.Apply(reading)) > ContradictionG)
        {
            Forget();
        }

        var cell = CellOf(Vector3.Normalize(reading));
        var isNewDirection = readings[cell] == Vector3.Zero;
        readings[cell] = reading;
        stillTicks++;
        if (isNewDirection || stillTicks >= StillTicksBetweenFits)
        {
            stillTicks = 0;
            Fit();
        }
    }

    public void Forget()
    {
        Array.Clear(readings);
        Correction = Correction.None;
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(stillTicks);
        writer.WriteValues([Correction]);
        writer.Write7BitEncodedInt(Cells - readings.AsSpan().Count(Vector3.Zero));
        for (var cell = 0; cell < Cells; cell++)
        {
            if (readings[cell] != Vector3.Zero)
            {
                writer.Write7BitEncodedInt(cell);
                writer.WriteVector(readings[cell]);
            }
        }
    }

    public void Restore(BinaryReader reader)
    {
        stillTicks = reader.Read7BitEncodedInt();
        Correction = new Correction(reader.ReadVector(), reader.ReadVector());
        var count = reader.Read7BitEncodedInt();
        for (var i = 0; i < count; i++)
        {
            var cell = reader.Read7BitEncodedInt();
            readings[cell] = reader.ReadVector();
        }
    }

    private static float ErrorOf(Vector3 reading) => Math.Abs(reading.Length() - 1);

    private static int CellOf(Vector3 direction) => (9 * ThirdOf(direction.X)) + (3 * ThirdOf(direction.Y)) + ThirdOf(direction.Z);

    private static int ThirdOf(float component) => component switch
    {
        < -Across => 0,
        > Across => 2,
        _ => 1,
    };

    private static bool IsPlausible(Correction correction) =>
        Vector3.LessThanAll(Vector3.Abs(correction.Gain - Vector3.One), new Vector3(MostGainError))
        && Vector3.LessThanAll(Vector3.Abs(correction.Offset), new Vector3(MostOffsetG));

    private void Fit()
    {
        var hasEnough = Cells - readings.AsSpan().Count(Vector3.Zero) >= LeastReadings;
        var isOff = Array.Exists(readings, static reading => reading != Vector3.Zero && ErrorOf(reading) > GoodEnoughG);
        if (!hasEnough || !isOff)
        {
            return;
        }

        var fit = SphereFit.Of(Array.FindAll(readings, static reading => reading != Vector3.Zero));
        if (fit is { Residual: < MostResidualG, Uncertainty: < MostUncertainty } && IsPlausible(fit.Correction))
        {
            Correction = fit.Correction;
        }
    }
}
