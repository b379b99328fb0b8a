using BsnCloud.Domain.Time;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Checks;

/// <summary>Turns each tick's diagnosis into one fault that does not flap. A trouble that comes and goes adds up until it is told.</summary>
internal sealed class FaultLatch(string node, NodeFaults faults)
{
    /// <summary>Told after 8 s on end, or later if the trouble holds for more than a fifth of the time.</summary>
    private const int TroubleWeight = 4;
    private const int WeightToTell = 16 * TroubleWeight;

    /// <summary>A fault ends, or takes another cause, after 15 s.</summary>
    private const int TicksToChange = 30;

    private int weight;
    private MeasuredTime since;
    private Diagnosis told;
    private Diagnosis latest;
    private int latestTicks;

    public bool IsTold => told.Trouble != Trouble.None;

    /// <param name="began">When the trouble began, as far as its check knows.</param>
    public void Note(Diagnosis diagnosis, MeasuredTime began)
    {
        latestTicks = diagnosis == latest ? Math.Min(latestTicks + 1, TicksToChange) : 1;
        latest = diagnosis;
        if (IsTold)
        {
            if (latest != told && latestTicks == TicksToChange)
            {
                Tell(latest);
            }
        }
        else if (diagnosis.Trouble == Trouble.None)
        {
            weight = Math.Max(0, weight - 1);
        }
        else
        {
            AddUp(diagnosis, began);
        }
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(weight);
        writer.WriteTime(since);
        told.Write(writer);
        latest.Write(writer);
        writer.Write7BitEncodedInt(latestTicks);
    }

    public void Restore(BinaryReader reader)
    {
        weight = reader.Read7BitEncodedInt();
        since = reader.ReadTime();
        told = Diagnosis.Read(reader);
        latest = Diagnosis.Read(reader);
        latestTicks = reader.Read7BitEncodedInt();
    }

    private void AddUp(Diagnosis diagnosis, MeasuredTime began)
    {
        if (weight == 0)
        {
            since = began;
        }

        weight += TroubleWeight;
        if (weight >= WeightToTell)
        {
            weight = 0;
            Tell(diagnosis);
        }
    }

    /// <summary>Another cause keeps the time, and so the alert.</summary>
    private void Tell(Diagnosis diagnosis)
    {
        if (IsTold)
        {
            faults.Clear(told.Kind);
        }

        told = diagnosis;
        if (IsTold)
        {
            faults.Set(told.AsFault(node, since));
        }
    }
}
