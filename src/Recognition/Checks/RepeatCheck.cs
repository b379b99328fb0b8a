namespace BsnCloud.Recognition.Checks;

/// <summary>Finds an axis, or a whole sensor, that holds one value where a live one could not.</summary>
internal sealed class RepeatCheck
{
    /// <summary>The noise of a sensor with smaller steps than this, or its wearer's breath, changes it every few seconds.</summary>
    private const float CoarseStepG = 0.007f;

    /// <summary>A tick that ranges over this much, and over several steps, is movement.</summary>
    private const float MovementG = 0.15f;
    private const float SeveralSteps = 2.5f;

    /// <summary>Nobody goes from this long a movement to perfect rest between two samples.</summary>
    private const int MovementTicks = 4;

    /// <summary>On a coarse sensor a turn in bed does seem to, so only a movement as brisk as a walk counts there.</summary>
    private const float BriskG = 0.45f;

    /// <summary>A coarse sensor at rest reads within this of 1 g.</summary>
    private const float RestToleranceG = 0.25f;

    private const int FrozenAfterTicks = 20;
    private const int CoarseFrozenAfterTicks = 70;

    // The evidence for a stuck axis: it holds through a second of movement, or through 24 s of the others' noise.
    private const int StuckEvidence = 48;
    private const int SuspectEvidence = 6;
    private const int MovementEvidence = 24;
    private const int CoarseMovementEvidence = 12;

    /// <summary>What a changing tick takes away, so that one glitch does not free an axis that is known to be stuck.</summary>
    private const int ChangeEvidence = 40;
    private const int MostEvidence = StuckEvidence + ChangeEvidence;

    private readonly int[] evidence = new int[TickReading.Axes];
    private TickReading before;
    private int movingTicks;

    public Resolution Resolution { get; } = new();

    /// <summary>For how long every axis has held its value.</summary>
    public int HeldTicks { get; private set; }

    public bool IsFrozen { get; private set; }

    public bool HasStuckAxis => MostEvidenceOfAnAxis >= StuckEvidence;

    /// <summary>Too little to tell of by itself, but enough to explain a wrong level.</summary>
    public bool MayHaveStuckAxis => MostEvidenceOfAnAxis >= SuspectEvidence;

    private int MostEvidenceOfAnAxis => Math.Max(evidence[0], Math.Max(evidence[1], evidence[2]));

    /// <param name="scale">What the sensor sends for one g.</param>
    public void Judge(in TickReading reading, float scale)
    {
        if (TickReading.IsChange(reading.WidestRange))
        {
            NoteChanging(reading, scale);
        }
        else
        {
            NoteHeld(reading, scale);
        }

        before = reading;
    }

    public void Save(BinaryWriter writer)
    {
        Resolution.Save(writer);
        writer.WriteValues<int>(evidence);
        writer.WriteValues([before]);
        writer.Write7BitEncodedInt(movingTicks);
        writer.Write7BitEncodedInt(HeldTicks);
        writer.Write(IsFrozen);
    }

    public void Restore(BinaryReader reader)
    {
        Resolution.Restore(reader);
        reader.ReadValues<int>(evidence);
        reader.ReadValues(new Span<TickReading>(ref before));
        movingTicks = reader.Read7BitEncodedInt();
        HeldTicks = reader.Read7BitEncodedInt();
        IsFrozen = reader.ReadBoolean();
    }

    private void NoteChanging(in TickReading reading, float scale)
    {
        Resolution.NoteChangingTick();
        if (HeldTicks > 0)
        {
            movingTicks = 0;
        }

        HeldTicks = 0;
        IsFrozen = false;
        var step = Resolution.Step ?? float.PositiveInfinity;
        var spansSteps = reading.WidestRange > SeveralSteps * step;
        var isMoving = spansSteps && reading.WidestRange > MovementG * scale;
        var isFine = step < CoarseStepG * scale;
        var cannotStopDead = isMoving && (isFine || reading.WidestRange > BriskG * scale);
        movingTicks = cannotStopDead ? Math.Min(movingTicks + 1, MovementTicks) : 0;

        // On a coarse sensor the axis along gravity rests while the others sway, so only movement counts there.
        var weight = (isMoving, isFine) switch
        {
            (true, true) => MovementEvidence,
            (true, false) => CoarseMovementEvidence,
            (false, true) when spansSteps => 1,
            _ => 0,
        };

        for (var axis = 0; axis < TickReading.Axes; axis++)
        {
            if (!reading.Repeats(before, axis))
            {
                evidence[axis] = Math.Max(0, evidence[axis] - ChangeEvidence);
            }

            if (!TickReading.IsChange(reading.Range[axis]))
            {
                evidence[axis] = Math.Min(evidence[axis] + weight, MostEvidence);
            }
        }
    }

    private void NoteHeld(in TickReading reading, float scale)
    {
        var hasJumped = TickReading.IsChange((reading.Mean - before.Mean).Length());
        if (hasJumped && HeldTicks > 0)
        {
            HeldTicks = 0;
            movingTicks = 0;
            IsFrozen = false;
        }

        HeldTicks = Math.Min(HeldTicks + 1, CoarseFrozenAfterTicks);
        var mayDecide = HeldTicks is 1 or FrozenAfterTicks or CoarseFrozenAfterTicks;
        if (mayDecide && !IsFrozen)
        {
            IsFrozen = HeldTicks >= TicksToFreeze(reading, scale);
        }
    }

    private int TicksToFreeze(in TickReading reading, float scale)
    {
        var isCoarse = Resolution.Step is { } step ? step >= CoarseStepG * scale : Resolution.IsOnCoarseGrid(reading.Mean);
        var mayBeResting = isCoarse && Math.Abs((reading.Size / scale) - 1) < RestToleranceG;
        var stoppedDead = movingTicks >= MovementTicks;
        return (mayBeResting, stoppedDead) switch
        {
            (false, true) => 1,
            (false, false) => FrozenAfterTicks,
            (true, true) => CoarseFrozenAfterTicks,
            (true, false) => int.MaxValue,
        };
    }
}
