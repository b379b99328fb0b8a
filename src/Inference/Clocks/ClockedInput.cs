using BsnCloud.Domain;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition;

namespace BsnCloud.Inference.Clocks;

/// <summary>Both ends of a <see cref="SubjectClock"/>: frames on their way into the recognizer, and its results on their way out.</summary>
internal sealed class ClockedInput
{
    private readonly List<Placed> placed = [];
    private readonly ShiftedSink sink;

    public ClockedInput(IRecognitionSink target) => sink = new ShiftedSink(target) { Offset = () => Clock.Offset };

    public SubjectClock Clock { get; private set; } = new();

    public void Take(Piece piece) => Clock.Take(piece, placed);

    /// <returns>What may be decoded now. The caller empties the list.</returns>
    public List<Placed> Settle(ReceivedTime now)
    {
        Clock.Settle(now, placed);
        return placed;
    }

    /// <summary>The sink to give the recognizer, so that <paramref name="target"/> gets its results in our time.</summary>
    public IRecognitionSink SinkFor(IRecognitionSink target)
    {
        sink.Target = target;
        sink.Shift = Clock.Shift;
        return sink;
    }

    public byte[] Save() => StoredFormat.Write(this, static (writer, input) =>
    {
        input.Clock.Write(writer);
        input.sink.Save(writer);
    });

    /// <param name="state">Empty for a checkpoint that knew nothing of clocks.</param>
    public void Restore(byte[] state)
    {
        if (state.Length == 0)
        {
            return;
        }

        using var reader = new BinaryReader(new MemoryStream(state));
        Clock = SubjectClock.Read(reader);
        sink.Restore(reader);
    }
}
