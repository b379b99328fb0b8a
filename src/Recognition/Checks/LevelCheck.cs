namespace BsnCloud.Recognition.Checks;

/// <summary>Holds what a node reads for gravity against 1 g, and finds the unit or range that explains a difference.</summary>
/// <param name="isTrunk">A swung limb reads well over 1 g for seconds on end, which a trunk cannot.</param>
internal sealed class LevelCheck(bool isTrunk)
{
    // What a sound sensor may read, in g: over the window, and in any one of its ticks.
    private const float LeastLevel = 0.7f;
    private const float MostLevel = 1.42f;
    private const float LeastTick = 0.55f;
    private const float MostTick = 1.65f;

    // What no movement reads for a whole window, in g.
    private const float FarTooLow = 0.58f;
    private const float FarTooLowTick = 0.7f;
    private const float FarTooLowOnLimb = 0.3f;
    private const float FarTooHigh = 1.7f;
    private const float FarTooHighTick = 1.45f;
    private const float FarTooHighOnLimb = 5;
    private const float ClampedG = 25;
    private const float CrushedG = 0.011f;

    /// <summary>Leaves room for a gain that is 10% off, and for a walk.</summary>
    private const float ScaleTolerance = 1.17f;

    /// <summary>The ticks of a window differ by less than this factor when it lies wholly on one side of a change.</summary>
    private const float MostUnevenness = 1.4f;

    // The spread, as a share of the level, up to which the level is gravity's: a jog on the trunk, and near rest on a limb.
    private const float MostTrunkSpread = 1.2f;
    private const float MostLimbSpread = 0.12f;

    /// <summary>A limb that is flung about reads little on average, but spreads further than this, in g.</summary>
    private const float FlungSpread = 0.5f;

    /// <summary>Below this spread, a sensor that reads too little may hold an axis for want of resolution.</summary>
    private const float FewCountsG = 0.002f;

    /// <summary>Without gravity, movement averages out and leaves a level below this share of the spread.</summary>
    private const float LeastGravityShare = 0.35f;

    /// <summary>The ticks' means keep this share of their size when added up, if they point one way as gravity does.</summary>
    private const float LeastAlignment = 0.9f;

    /// <summary>Windows in a row that end a trouble. What a filter leaves of gravity can pass for a low range for a while.</summary>
    private const int WindowsToRecover = 2;
    private const int WindowsToTrustLowRange = 10;

    private static readonly float[] WrongScales = [Diagnosis.GAsMetres, 0.125f, 0.25f, 0.5f, 2, 4, 8, Diagnosis.MetresAsG];

    private Diagnosis candidate;
    private int candidateWindows;

    /// <summary>What the sensor sends for one g.</summary>
    public float Scale { get; private set; } = 1;

    /// <summary>What is wrong that <see cref="Scale"/> does not put right.</summary>
    public Trouble Trouble { get; private set; }

    /// <summary>Whether the trouble is so gross that the samples could pass for a fall.</summary>
    public bool IsGross { get; private set; }

    /// <summary>Whether a reading of this size is too large or too small for the 16 bits of a sample.</summary>
    public static bool IsAtLimitOfFrames(float size) => size is > ClampedG or < CrushedG;

    public void Judge(RestWindow window)
    {
        if (SoundScaleOf(window) is { } scale)
        {
            Adopt(scale);
            return;
        }

        candidateWindows = 0;
        if (IsFarOff(window))
        {
            Trouble = GrossTroubleOf(window);
            IsGross = true;
            Scale = 1;
        }
        else if (Trouble == Trouble.None && IsSteady(window))
        {
            Trouble = Trouble.WrongLevel;
        }
    }

    public void Save(BinaryWriter writer)
    {
        new Diagnosis(Trouble, Scale).Write(writer);
        writer.Write(IsGross);
        candidate.Write(writer);
        writer.Write7BitEncodedInt(candidateWindows);
    }

    public void Restore(BinaryReader reader)
    {
        var diagnosis = Diagnosis.Read(reader);
        Trouble = diagnosis.Trouble;
        Scale = diagnosis.Scale;
        IsGross = reader.ReadBoolean();
        candidate = Diagnosis.Read(reader);
        candidateWindows = reader.Read7BitEncodedInt();
    }

    private static bool PointsOneWay(RestWindow window) => window.Mean.Length() > LeastAlignment * window.Level;

    private static bool IsOnlyMovement(RestWindow window) => window.Most < LeastGravityShare * window.Spread;

    private static bool ReadsOneG(RestWindow window, float scale)
    {
        var isLevelRight = window.Level / scale is >= LeastLevel and <= MostLevel;
        return isLevelRight && window.Least / scale > LeastTick && window.Most / scale < MostTick && !IsOnlyMovement(window);
    }

    private static Trouble GrossTroubleOf(RestWindow window)
    {
        if (window.Level + window.Spread > ClampedG)
        {
            return Trouble.Clamped;
        }

        if (!PointsOneWay(window) || window.Spread > 2 * window.Level)
        {
            return window.Level < FarTooHigh || IsOnlyMovement(window) ? Trouble.NoGravity : Trouble.WrongLevel;
        }

        // Sent as mg, one g is a count or so, and 9.8 m/s² are ten. Any other small level is the bias that a filter leaves.
        var isAFewCounts = window.Level is (> 0.0009f and < 0.002f) or (> 0.009f and < CrushedG);
        if (isAFewCounts && window.Spread < MostTrunkSpread * window.Level)
        {
            return Trouble.Crushed;
        }

        return window.Level < Diagnosis.GAsMetres / ScaleTolerance ? Trouble.NoGravity : Trouble.WrongLevel;
    }

    private float? SoundScaleOf(RestWindow window)
    {
        if (ReadsOneG(window, Scale))
        {
            return Scale;
        }

        // A sensor that is right again is believed at once, also in the middle of a fall.
        if (Scale != 1 && window.Newest is >= LeastLevel and <= MostLevel && IsFarOff(window))
        {
            return 1;
        }

        if (!IsSteady(window))
        {
            return null;
        }

        if (ReadsOneG(window, 1))
        {
            return 1;
        }

        // An axis that is stuck at the end of its range reads 2, 4 or 8 g too, and one that is stuck at zero a fraction.
        var mayBeStuck = !window.HasThreeLiveAxes && (window.Level > MostLevel || window.Spread > FewCountsG);
        return mayBeStuck || !PointsOneWay(window) ? null : NearestWrongScale(window.Level);
    }

    private static float? NearestWrongScale(float level)
    {
        float? nearest = null;
        var leastFactor = ScaleTolerance;
        foreach (var scale in WrongScales)
        {
            var factor = Math.Max(level / scale, scale / level);
            if (factor < leastFactor)
            {
                nearest = scale;
                leastFactor = factor;
            }
        }

        return nearest;
    }

    private bool IsSteady(RestWindow window)
    {
        var isBeyondSwinging = isTrunk || window.Level is > FarTooHighOnLimb or < FarTooLowOnLimb;
        var mostSpread = isBeyondSwinging ? MostTrunkSpread : MostLimbSpread;
        return window.Most < MostUnevenness * window.Least && window.Spread < mostSpread * window.Level;
    }

    private bool IsFarOff(RestWindow window)
    {
        if (!isTrunk && !IsSteady(window))
        {
            var isWeightless = window.Most / Scale < FarTooLowOnLimb && window.Spread / Scale < FlungSpread;
            return isWeightless || window.Least / Scale > FarTooHighOnLimb;
        }

        var isTooLow = window.Level / Scale < FarTooLow && window.Most / Scale < FarTooLowTick;
        var isTooHigh = window.Level / Scale > FarTooHigh && window.Least / Scale > FarTooHighTick;
        return isTooLow || isTooHigh || IsOnlyMovement(window);
    }

    private void Adopt(float scale)
    {
        var found = new Diagnosis(Trouble.Rescaled, scale);
        candidateWindows = found == candidate ? Math.Min(candidateWindows + 1, WindowsToTrustLowRange) : 1;
        candidate = found;
        var windowsNeeded = Trouble == Trouble.NoGravity && scale < 1 ? WindowsToTrustLowRange : WindowsToRecover;
        if (!IsGross || candidateWindows >= windowsNeeded)
        {
            Scale = scale;
            Trouble = Trouble.None;
            IsGross = false;
        }
    }
}
