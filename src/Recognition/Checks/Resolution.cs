using System.Numerics;
using System.Runtime.CompilerServices;
using BsnCloud.Domain.Frames;

namespace BsnCloud.Recognition.Checks;

/// <summary>The smallest step that a sensor has lately taken. A fine one shows its own noise; a coarse one may rest on one value.</summary>
internal sealed class Resolution
{
    private const int NoStep = ushort.MaxValue;

    /// <summary>Steps are remembered for one to two rounds of this many changing ticks, so that another sensor can take over.</summary>
    private const int TicksARound = 20;

    // In counts: the grids of coarse sensors are whole numbers of mg, or halvings of 1 g.
    private const int FinestWholeGrid = 8;
    private const int CoarsestWholeGrid = 100;
    private const float FinestBinaryGrid = 1000f / 128;
    private const float TenthOfMetre = 100 / Diagnosis.MetresAsG;

    private int lastRound = NoStep;
    private int thisRound = NoStep;
    private int changingTicks;
    private Vector3 last = new(Sample.Missing);

    /// <summary>In what the sender calls g; null while no value has changed.</summary>
    public float? Step => Counts < NoStep ? Counts / (float)Sample.PerG : null;

    private int Counts => Math.Min(lastRound, thisRound);

    /// <summary>Whether a reading could be a coarse sensor's. About one in a hundred of a fine sensor's could.</summary>
    public static bool IsOnCoarseGrid(Vector3 reading)
    {
        var counts = reading * (float)Sample.PerG;
        for (var grid = FinestWholeGrid; grid <= CoarsestWholeGrid; grid++)
        {
            if (IsOnGrid(counts, grid))
            {
                return true;
            }
        }

        return IsOnGrid(counts, FinestBinaryGrid) || IsOnGrid(counts, TenthOfMetre);
    }

    /// <summary>Takes each frame once. Any two values of one sensor differ by whole steps, so the order does not matter.</summary>
    public void Add(Triaxial samples)
    {
        Add(samples.X, (short)last.X);
        Add(samples.Y, (short)last.Y);
        Add(samples.Z, (short)last.Z);
        last = new Vector3(samples.X[^1], samples.Y[^1], samples.Z[^1]);
    }

    public void NoteChangingTick()
    {
        changingTicks++;
        if (changingTicks >= TicksARound && thisRound < NoStep)
        {
            lastRound = thisRound;
            thisRound = NoStep;
            changingTicks = 0;
        }
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(lastRound);
        writer.Write7BitEncodedInt(thisRound);
        writer.Write7BitEncodedInt(changingTicks);
        writer.WriteVector(last);
    }

    public void Restore(BinaryReader reader)
    {
        lastRound = reader.Read7BitEncodedInt();
        thisRound = reader.Read7BitEncodedInt();
        changingTicks = reader.Read7BitEncodedInt();
        last = reader.ReadVector();
    }

    private static bool IsOnGrid(Vector3 counts, float grid)
    {
        const float Rounding = 0.55f;
        var off = Vector3.Abs(counts - (Vector3.Round(counts / grid) * grid));
        return off is { X: < Rounding, Y: < Rounding, Z: < Rounding };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(short[] axis, short before)
    {
        // Nothing is finer than one count.
        var finest = thisRound;
        for (var i = 0; i < axis.Length && finest > 1; i++)
        {
            var step = Math.Abs(axis[i] - before);
            if (step < finest && step > 0 && axis[i] != Sample.Missing && before != Sample.Missing)
            {
                finest = step;
            }

            before = axis[i];
        }

        thisRound = finest;
    }
}
