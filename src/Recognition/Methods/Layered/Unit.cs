using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using BsnCloud.Recognition.Hmm;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Methods.Layered;

/// <summary>
/// A processing unit: 128 samples at 25 Hz, as 16 slots of 8. Window k starts with slot k. The first window is dropped, as in
/// the paper, and the last slot starts none, so those two slots take their neighbour's result.
/// </summary>
internal sealed class Unit
{
    public const int Slots = 16;
    public const int SlotMs = 320;
    public const int LengthMs = Slots * SlotMs;

    public static readonly Site[] Sites = [Site.Chest, Site.Wrist, Site.Thigh];

    public Unit() => Clear();

    public long StartMs { get; set; }

    /// <summary>For each of <see cref="Sites"/>, the bottom layer's observations, a few symbols a slot.</summary>
    public byte[][] Symbols { get; } = [.. Sites.Select(_ => new byte[Slots * BottomLayer.Streams])];

    /// <summary>The top layer's observations: for each slot, each site's state. A gateway in edge mode sends them ready-made.</summary>
    public byte[] States { get; } = new byte[Slots * Sites.Length];

    /// <summary>One bit for each slot in which any node had data.</summary>
    public int DataSlots { get; set; }

    /// <summary>From the first data in the unit to the end of the last.</summary>
    public (long FromMs, long ToMs) Covered { get; set; }

    public void Clear()
    {
        Array.ForEach(Symbols, symbols => Array.Fill(symbols, DiscreteEmissions.Absent));
        Array.Fill(States, NodeSignal.MissingCode);
        (DataSlots, Covered) = (0, default);
    }

    public bool HasSymbols(int site, int slot) => Symbols[site][slot * BottomLayer.Streams] != DiscreteEmissions.Absent;

    /// <summary>Runs each site's bottom HMM, and fills in the states that no gateway sent.</summary>
    public void Infer(IReadOnlyList<DiscreteEmissions> bottoms, Span<byte> states)
    {
        const int windows = Slots - 2;
        Span<double> likelihoods = stackalloc double[windows * BottomLayer.States];
        Span<int> path = stackalloc int[windows];
        States.CopyTo(states);
        for (var site = 0; site < Sites.Length; site++)
        {
            for (var window = 0; window < windows; window++)
            {
                var symbols = Symbols[site].AsSpan((window + 1) * BottomLayer.Streams, BottomLayer.Streams);
                bottoms[site].Likelihood(symbols, likelihoods.Slice(window * BottomLayer.States, BottomLayer.States));
            }

            BottomLayer.Viterbi.Decode(likelihoods, path);
            for (var slot = 0; slot < Slots; slot++)
            {
                var (window, at) = (Math.Clamp(slot, 1, windows), (slot * Sites.Length) + site);
                states[at] = states[at] == NodeSignal.MissingCode && HasSymbols(site, window) ? (byte)path[window - 1] : states[at];
            }
        }
    }

    public void Save(BinaryWriter writer)
    {
        writer.WriteValues([StartMs, Covered.FromMs, Covered.ToMs]);
        writer.Write(DataSlots);
        writer.Write(States);
        Array.ForEach(Symbols, writer.Write);
    }

    public void Restore(BinaryReader reader)
    {
        (StartMs, Covered, DataSlots) = (reader.ReadInt64(), (reader.ReadInt64(), reader.ReadInt64()), reader.ReadInt32());
        reader.ReadExactly(States);
        Array.ForEach(Symbols, symbols => reader.ReadExactly(symbols));
    }
}
