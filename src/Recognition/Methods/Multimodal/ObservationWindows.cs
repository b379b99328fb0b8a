using BsnCloud.Domain;

namespace BsnCloud.Recognition.Methods.Multimodal;

/// <summary>The window boundaries WB of Quwaider and Biswas's Table IV, and a B over them for a person who is not calibrated.</summary>
internal static class ObservationWindows
{
    private const int LeastGranularity = 9;
    private const int MostGranularity = 15;

    /// <summary>Keeps any window from ruling a posture out.</summary>
    private const double Floor = 0.002;

    /// <summary>At this slope the logistic curve is close to the normal distribution.</summary>
    private const double LogisticSlope = 1.7;

    /// <summary>
    /// For each <see cref="Modality"/>, each posture's typical reading and the spread around it, as the paper describes them in
    /// words. It prints no B.
    /// </summary>
    private static readonly TypicalReadings[] Typical =
    [
        new(Means: [1, 1, 1, 1, 14, 38], Spreads: [2.5f, 2.5f, 2.5f, 2.5f, 6, 9]),
        new(Means: [78, 86, 88, 95, 94, 94], Spreads: [14, 14, 14, 14, 14, 14]),
        new(Means: [468, 480, 522, 464, 465, 470], Spreads: [12, 12, 12, 12, 12, 14]),
        new(Means: [466, 512, 520, 462, 470, 474], Spreads: [13, 13, 12, 11, 13, 15]),
        new(Means: [506, 512, 520, 463, 464, 468], Spreads: [11, 11, 12, 11, 12, 14]),
    ];

    /// <summary>For each <see cref="Modality"/>. The thigh is not in the paper, so its windows do not count towards M.</summary>
    public static float[][] Boundaries(int granularity)
    {
        if (granularity is < LeastGranularity or > MostGranularity)
        {
            throw new InputException($"The granularity M must be from {LeastGranularity} to {MostGranularity}.");
        }

        float[] activity = granularity >= 15 ? [8, 30, 40] : [8, 30];
        float[] proximity = granularity switch
        {
            9 => [90],
            10 => [80, 90],
            11 => [70, 80, 90],
            _ => [70, 80, 90, 100],
        };
        float[] arm = granularity >= 13 ? [490, 500] : [490];
        float[] ankle = granularity >= 14 ? [490, 500] : [500];
        float[] thigh = [480, 490, 500];
        return [activity, proximity, arm, ankle, thigh];
    }

    public static double[][] UncalibratedB(int granularity) => [.. Boundaries(granularity).Zip(Typical, SubMatrix)];

    /// <summary>BC, BX, BR or BK of equation 2: for each posture, the share of its readings that falls in each window.</summary>
    private static double[] SubMatrix(float[] boundaries, TypicalReadings typical)
    {
        float[] edges = [float.NegativeInfinity, .. boundaries, float.PositiveInfinity];
        var cells = new List<double>();
        foreach (var (mean, spread) in typical.Means.Zip(typical.Spreads))
        {
            for (var window = 0; window < edges.Length - 1; window++)
            {
                cells.Add(Floor + ShareBelow(edges[window + 1], mean, spread) - ShareBelow(edges[window], mean, spread));
            }
        }

        return [.. cells];
    }

    private static double ShareBelow(float edge, float mean, float spread)
    {
        var spreadsAboveMean = (edge - mean) / spread;
        return 1 / (1 + Math.Exp(-LogisticSlope * spreadsAboveMean));
    }

    private sealed record TypicalReadings(float[] Means, float[] Spreads);
}
