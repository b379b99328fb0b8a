using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Checks;

/// <summary>
/// The running check of one node's acceleration. It sees each tick before the stages do, and lets it pass, corrects it, or keeps
/// it from them. It acts within two seconds, ahead of the fall detector, and tells of a fault only once that has lasted.
/// </summary>
internal sealed class NodeCheck(string node, bool isTrunk, SampleTrack track, NodeFaults faults)
{
    /// <summary>Sensors send zeros while they start or reconnect, and a short run of them is a dropout like any other.</summary>
    private const int ZerosAfterTicks = 44;

    /// <summary>After this many ticks without samples, the window holds nothing of the present.</summary>
    private const int StaleAfterTicks = 6;

    private readonly RestWindow window = new();
    private readonly LevelCheck level = new(isTrunk);
    private readonly RepeatCheck repeats = new();
    private readonly SeamCheck seams = new();
    private readonly Calibration calibration = new();
    private readonly FaultLatch unusable = new(node, faults);
    private readonly FaultLatch rescaled = new(node, faults);
    private int zeroTicks;
    private int emptyTicks;

    /// <summary>The gains and offsets that are applied after the scale.</summary>
    public Correction Calibrated => calibration.Correction;

    /// <summary>Most particular first, because a wrong unit or a stuck axis also reads a wrong level.</summary>
    private Trouble Trouble => level.Trouble switch
    {
        _ when zeroTicks >= ZerosAfterTicks => Trouble.Zeros,
        Trouble.Clamped or Trouble.Crushed => level.Trouble,
        _ when repeats.IsFrozen => Trouble.Frozen,
        not Trouble.None when repeats.HeldTicks >= RestWindow.Ticks => Trouble.Frozen,
        _ when repeats.HasStuckAxis => Trouble.StuckAxis,
        _ when seams.HasTwoWearers => Trouble.TwoWearers,
        not Trouble.None when repeats.MayHaveStuckAxis => Trouble.StuckAxis,
        _ => level.Trouble,
    };

    /// <summary>Takes each frame once, in the tick in which it starts.</summary>
    /// <param name="offsetMs">The frame's start minus the tick's.</param>
    public void Add(Triaxial samples, long offsetMs, double rateHz)
    {
        if (samples.X.Length > 0)
        {
            repeats.Resolution.Add(samples);
            seams.Add(samples, offsetMs, rateHz);
        }
    }

    /// <summary>Judges what was added to the track, before that becomes its present tick.</summary>
    public void Judge(MeasuredTime tickStart)
    {
        seams.CloseTick();
        if (track.Coming.Read() is { } reading)
        {
            zeroTicks = 0;
            emptyTicks = 0;
            Examine(reading);
            Tell(tickStart);
        }
        else
        {
            NoteEmpty(tickStart);
        }

        Treat();
    }

    public void Save(BinaryWriter writer)
    {
        window.Save(writer);
        level.Save(writer);
        repeats.Save(writer);
        seams.Save(writer);
        calibration.Save(writer);
        unusable.Save(writer);
        rescaled.Save(writer);
        writer.Write7BitEncodedInt(zeroTicks);
        writer.Write7BitEncodedInt(emptyTicks);
    }

    public void Restore(BinaryReader reader)
    {
        window.Restore(reader);
        level.Restore(reader);
        repeats.Restore(reader);
        seams.Restore(reader);
        calibration.Restore(reader);
        unusable.Restore(reader);
        rescaled.Restore(reader);
        zeroTicks = reader.Read7BitEncodedInt();
        emptyTicks = reader.Read7BitEncodedInt();
    }

    private void Examine(in TickReading reading)
    {
        var wasFrozen = repeats.IsFrozen;
        repeats.Judge(reading, level.Scale);
        if (repeats.IsFrozen && !wasFrozen)
        {
            // To the stages a sensor that freezes has fallen silent, at its first repeat.
            track.RetractRepeats();
        }

        // A frozen value says nothing of the scale, unless it is the scale that holds it at one value.
        if (repeats.IsFrozen && !LevelCheck.IsAtLimitOfFrames(reading.Size))
        {
            window.Clear();
            return;
        }

        window.Add(reading);
        if (window.IsFull)
        {
            JudgeLevel();
        }
    }

    private void JudgeLevel()
    {
        var scaleBefore = level.Scale;
        level.Judge(window);
        if (level.Scale != scaleBefore)
        {
            track.Rescale(scaleBefore / level.Scale);
            calibration.Forget();
        }
        else if (Trouble == Trouble.None)
        {
            calibration.Note(window, level.Scale);
        }
    }

    private void NoteEmpty(MeasuredTime tickStart)
    {
        emptyTicks = Math.Min(emptyTicks + 1, StaleAfterTicks);
        if (emptyTicks == StaleAfterTicks)
        {
            window.Clear();
        }

        if (track.Coming.HasZeros)
        {
            zeroTicks = Math.Min(zeroTicks + 1, ZerosAfterTicks);
            if (Trouble != Trouble.None)
            {
                Tell(tickStart);
            }
        }
    }

    private void Tell(MeasuredTime tickStart)
    {
        var trouble = Trouble;
        var ticksBefore = trouble switch
        {
            Trouble.Zeros => zeroTicks - 1,
            Trouble.Frozen => repeats.HeldTicks - 1,
            _ => RestWindow.Ticks - 1,
        };
        var began = tickStart.PlusMs(-ticksBefore * BodySignal.TickMs);
        unusable.Note(new Diagnosis(trouble), began);
        var isRescaled = level.Scale != 1 && trouble == Trouble.None;
        rescaled.Note(isRescaled ? new Diagnosis(Trouble.Rescaled, level.Scale) : new Diagnosis(Trouble.None), began);
    }

    private void Treat()
    {
        // A level that is a little off may yet pass, and until it is told a fall is better judged on these samples than on none.
        var isCertain = level.IsGross || repeats.IsFrozen || repeats.HasStuckAxis || seams.HasTwoWearers;
        var isUnusable = isCertain || (unusable.IsTold && Trouble != Trouble.None);
        if (isUnusable)
        {
            track.Coming.Clear();
            if (!repeats.IsFrozen)
            {
                track.Flatten();
            }
        }
        else if (level.Scale != 1 || Calibrated != Correction.None)
        {
            track.Coming.Correct(Calibrated with { Gain = Calibrated.Gain / level.Scale });
        }
    }
}
