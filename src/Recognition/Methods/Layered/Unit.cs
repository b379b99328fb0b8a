using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition.Hmm;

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
    public const int FirstWindow = 1;

    private const int LastWindow = Slots - 2;
    private const int Windows = LastWindow - FirstWindow + 1;

    public static readonly Site[] Sites = [Site.Chest, Site.Wrist, Site.Thigh];

    /// <summary>One bit for each slot in which any node had data.</summary>
    private int dataSlots;

    public Unit() => Clear();

    public MeasuredTime Start { get; set; }

    /// <summary>For each of <see cref="Sites"/>, the bottom layer's observations, a few symbols a slot.</summary>
    public byte[][] Symbols { get; } = Array.ConvertAll(Sites, _ => new byte[Slots * BottomLayer.Streams]);

    /// <summary>The top layer's observations: for each slot, each site's state. A gateway in edge mode sends them ready-made.</summary>
    public byte[] States { get; } = new byte[Slots * Sites.Length];

    /// <summary>From the first data in the unit to the end of the last.</summary>
    public MeasuredRange Covered { get; private set; }

    public int SlotsWithData => int.PopCount(dataSlots);

    /// <summary>The place of a site's state in <see cref="States"/>, and in what <see cref="Infer"/> writes.</summary>
    public static int IndexOf(int site, int slot) => (slot * Sites.Length) + site;

    public MeasuredRange TimeOf(int slot) => new(Start.PlusMs(slot * SlotMs), Start.PlusMs((slot + 1) * SlotMs));

    public bool HasData(int slot) => (dataSlots & (1 << slot)) != 0;

    /// <param name="stretch">The unbroken stretch of data that reaches into the slot.</param>
    public void NoteData(int slot, MeasuredRange stretch)
    {
        var from = dataSlots == 0 ? stretch.From : Covered.From;
        Covered = new MeasuredRange(from, stretch.To);
        dataSlots |= 1 << slot;
    }

    public Span<byte> SymbolsOf(int site, int window) => Symbols[site].AsSpan(window * BottomLayer.Streams, BottomLayer.Streams);

    public bool HasSymbols(int site, int window) => SymbolsOf(site, window)[0] != DiscreteEmissions.Absent;

    public bool HasAnySymbols() => Array.Exists(Symbols, symbols => symbols.AsSpan().ContainsAnyExcept(DiscreteEmissions.Absent));

    /// <summary>Whether the site gave a window or a ready-made state anywhere in the unit.</summary>
    public bool Hears(int site)
    {
        for (var slot = 0; slot < Slots; slot++)
        {
            if (HasSymbols(site, slot) || States[IndexOf(site, slot)] < BottomLayer.States)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Runs each site's bottom HMM, and fills in the states that no gateway sent.</summary>
    public void Infer(IReadOnlyList<DiscreteEmissions> bottoms, Span<byte> states)
    {
        Span<int> path = stackalloc int[Windows];
        States.CopyTo(states);
        for (var site = 0; site < Sites.Length; site++)
        {
            DecodeWindows(site, bottoms[site], path);
            for (var slot = 0; slot < Slots; slot++)
            {
                var window = Math.Clamp(slot, FirstWindow, LastWindow);
                var at = IndexOf(site, slot);
                if (states[at] == NodeSignal.MissingCode && HasSymbols(site, window))
                {
                    states[at] = (byte)path[window - FirstWindow];
                }
            }
        }
    }

    public void Clear()
    {
        foreach (var symbols in Symbols)
        {
            Array.Fill(symbols, DiscreteEmissions.Absent);
        }

        Array.Fill(States, NodeSignal.MissingCode);
        dataSlots = 0;
        Covered = default;
    }

    public Unit Copy()
    {
        var copy = new Unit { Start = Start, Covered = Covered, dataSlots = dataSlots };
        States.CopyTo(copy.States, 0);
        for (var site = 0; site < Sites.Length; site++)
        {
            Symbols[site].CopyTo(copy.Symbols[site], 0);
        }

        return copy;
    }

    public void Save(BinaryWriter writer)
    {
        writer.WriteTime(Start);
        writer.WriteRange(Covered);
        writer.Write(dataSlots);
        writer.Write(States);
        foreach (var symbols in Symbols)
        {
            writer.Write(symbols);
        }
    }

    public void Restore(BinaryReader reader)
    {
        Start = reader.ReadTime();
        Covered = reader.ReadRange();
        dataSlots = reader.ReadInt32();
        reader.ReadExactly(States);
        foreach (var symbols in Symbols)
        {
            reader.ReadExactly(symbols);
        }
    }

    private void DecodeWindows(int site, DiscreteEmissions bottom, Span<int> path)
    {
        Span<double> likelihoods = stackalloc double[Windows * BottomLayer.States];
        for (var step = 0; step < Windows; step++)
        {
            bottom.Likelihood(SymbolsOf(site, FirstWindow + step), likelihoods.Slice(step * BottomLayer.States, BottomLayer.States));
        }

        BottomLayer.Viterbi.Decode(likelihoods, path);
    }
}
