using System.Numerics.Tensors;

namespace BsnCloud.Recognition.Hmm;

/// <summary>Arithmetic on one value per state.</summary>
internal static class Distribution
{
    /// <summary>The first state with the highest value.</summary>
    public static int MostLikely(ReadOnlySpan<double> values)
    {
        var best = 0;
        for (var i = 1; i < values.Length; i++)
        {
            if (values[i] > values[best])
            {
                best = i;
            }
        }

        return best;
    }

    /// <summary>Turns log-likelihoods of any size into likelihoods whose largest is one, and returns the logarithm taken out.</summary>
    public static double FromLog(Span<double> values)
    {
        var largest = values[MostLikely(values)];
        if (double.IsNegativeInfinity(largest))
        {
            values.Clear();
            return largest;
        }

        foreach (ref var value in values)
        {
            value = Math.Exp(value - largest);
        }

        return largest;
    }

    /// <summary>
    /// Scales the values to sum to one and returns their sum before. Returns zero, and changes nothing, if they cannot be.
    /// </summary>
    public static double Normalize(Span<double> values)
    {
        var sum = 0.0;
        foreach (var value in values)
        {
            sum += value;
        }

        if (sum <= 0 || !double.IsFinite(sum))
        {
            return 0;
        }

        foreach (ref var value in values)
        {
            value /= sum;
        }

        return sum;
    }

    /// <summary>A copy of a matrix of weights in which each row sums to one.</summary>
    public static double[] Rows(ReadOnlySpan<double> weights, int width)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(width);
        var rows = weights.ToArray();
        for (var start = 0; start < rows.Length; start += width)
        {
            var row = rows.AsSpan(start, width);
            var least = TensorPrimitives.Min<double>(row);
            var sum = Normalize(row);
            if (least < 0 || sum == 0)
            {
                throw new ArgumentException($"Row {start / width} is not a probability distribution.", nameof(weights));
            }
        }

        return rows;
    }

    /// <summary>
    /// Bayes' rule: multiplies by <paramref name="likelihood"/> and normalizes. Returns the probability of the evidence.
    /// Evidence that the prior rules out wins over it, so that a decoder never sticks; evidence that fits no state is ignored.
    /// </summary>
    public static double Condition(Span<double> prior, ReadOnlySpan<double> likelihood)
    {
        Span<double> scaled = stackalloc double[prior.Length];
        likelihood.CopyTo(scaled);
        var scale = Normalize(scaled);
        if (scale == 0)
        {
            return 0;
        }

        for (var i = 0; i < prior.Length; i++)
        {
            prior[i] *= scaled[i];
        }

        var evidence = Normalize(prior);
        if (evidence == 0)
        {
            scaled.CopyTo(prior);
        }

        return evidence * scale;
    }
}
