namespace BsnCloud.Domain.Frames;

/// <summary>Radio signal strength between two nodes, in hundredths of the sender's unit, spread evenly over the frame.</summary>
public sealed record LinkSignal(string From, string To, short[] Rssi)
{
    internal LinkSignal Slice(int from, int to, int frameSamples)
    {
        var first = FirstValueAtOrAfter(from, frameSamples);
        var end = FirstValueAtOrAfter(to, frameSamples);
        return this with { Rssi = Rssi[first..end] };
    }

    private int FirstValueAtOrAfter(int sample, int frameSamples)
    {
        var roundedUp = (((long)sample * Rssi.Length) + frameSamples - 1) / frameSamples;
        return (int)Math.Min(Rssi.Length, roundedUp);
    }
}
