namespace BsnCloud.Domain.Frames;

/// <summary>Radio signal strength between two nodes, in hundredths of the sender's unit, spread evenly over the frame.</summary>
public sealed record LinkSignal(string From, string To, short[] Rssi)
{
    internal LinkSignal Slice(int from, int to, int frameSamples)
    {
        int FirstAtOrAfter(int sample) => (int)Math.Min(Rssi.Length, (((long)sample * Rssi.Length) + frameSamples - 1) / frameSamples);
        return this with { Rssi = Rssi[FirstAtOrAfter(from)..FirstAtOrAfter(to)] };
    }
}
