using System.Numerics;

namespace BsnCloud.Recognition.Checks;

/// <summary>The last two seconds of readings: longer than any free fall or impact, and shorter than the wait to judge a fall.</summary>
internal sealed class RestWindow
{
    public const int Ticks = 4;

    private readonly TickReading[] readings = new TickReading[Ticks];
    private int count;

    public bool IsFull => count == Ticks;

    /// <summary>The mean of the ticks' sizes: what the sensor sends for gravity, if all is well.</summary>
    public float Level { get; private set; }

    public float Least { get; private set; }

    public float Most { get; private set; }

    public float Newest => readings[^1].Size;

    public Vector3 Mean { get; private set; }

    /// <summary>The mean of the ticks' spreads.</summary>
    public float Spread { get; private set; }

    /// <summary>Whether no axis holds one value all through the newest tick and the one before.</summary>
    public bool HasThreeLiveAxes
    {
        get
        {
            for (var axis = 0; axis < TickReading.Axes; axis++)
            {
                if (readings[^1].Repeats(readings[^2], axis))
                {
                    return false;
                }
            }

            return true;
        }
    }

    /// <summary>How far the mean has moved from the oldest tick to the newest.</summary>
    public float Drift => Vector3.Distance(readings[0].Mean, readings[^1].Mean);

    public void Add(in TickReading reading)
    {
        readings.AsSpan(1).CopyTo(readings);
        readings[^1] = reading;
        count = Math.Min(count + 1, Ticks);
        Level = 0;
        Least = float.MaxValue;
        Most = 0;
        Mean = Vector3.Zero;
        Spread = 0;
        foreach (var tick in readings)
        {
            var size = tick.Size;
            Level += size / Ticks;
            Least = Math.Min(Least, size);
            Most = Math.Max(Most, size);
            Mean += tick.Mean / Ticks;
            Spread += tick.Spread / Ticks;
        }
    }

    public void Clear() => count = 0;

    public void Save(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(count);
        writer.WriteValues<TickReading>(readings);
    }

    public void Restore(BinaryReader reader)
    {
        count = reader.Read7BitEncodedInt();
        reader.ReadValues<TickReading>(readings);
    }
}
