using BsnCloud.Domain;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Wearing;

/// <summary>The stretches in which no node showed life, kept until the postures, which are decided later, have passed them.</summary>
internal sealed class UnwornStretches
{
    private readonly List<MeasuredRange> stretches = [];

    public void Note(BodySignal signal)
    {
        if (!SendsButIsUnworn(signal))
        {
            return;
        }

        if (stretches.Count > 0 && stretches[^1].To == signal.Start)
        {
            stretches[^1] = stretches[^1] with { To = signal.End };
        }
        else
        {
            stretches.Add(new MeasuredRange(signal.Start, signal.End));
        }
    }

    /// <summary>Drops the stretches that are over by then.</summary>
    public void ForgetUntil(MeasuredTime moment)
    {
        while (stretches.Count > 0 && stretches[0].To <= moment)
        {
            stretches.RemoveAt(0);
        }
    }

    public bool AnyStartsBefore(MeasuredTime moment) => stretches.Count > 0 && stretches[0].From < moment;

    public void Save(BinaryWriter writer) => writer.WriteList(stretches, static (to, stretch) => to.WriteRange(stretch));

    public void Restore(BinaryReader reader)
    {
        var count = reader.Read7BitEncodedInt();
        for (var i = 0; i < count; i++)
        {
            stretches.Add(reader.ReadRange());
        }
    }

    private static bool SendsButIsUnworn(BodySignal signal)
    {
        var anySends = false;
        foreach (var node in signal.Nodes)
        {
            if (node.IsWorn)
            {
                return false;
            }

            if (node.Acceleration.IsPresent)
            {
                anySends = true;
            }
        }

        return anySends;
    }
}
