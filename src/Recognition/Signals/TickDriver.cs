using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;

namespace BsnCloud.Recognition.Signals;

/// <summary>Steps some stages through measured time, and jumps over long gaps.</summary>
internal sealed class TickDriver(BodyLayout layout, params IStage[] stages)
{
    /// <summary>Enough empty ticks for every stage that looks ahead to decide on the last real one.</summary>
    private const int PaddingTicks = 8;

    private int emptyTicks = PaddingTicks;

    public BodySignal Signal { get; } = new(layout);

    /// <summary>The signal before this has been taken in; zero at first.</summary>
    public long PositionMs { get; private set; }

    /// <summary>Whether everything taken in has been decided.</summary>
    public bool IsIdle => emptyTicks >= PaddingTicks;

    public static long Floor(long timeMs) => timeMs / BodySignal.TickMs * BodySignal.TickMs;

    /// <summary>Runs the whole ticks up to <paramref name="untilMs"/>, and takes the frames that are used up off the list.</summary>
    /// <param name="frames">Sorted by start.</param>
    public void Advance(List<Frame> frames, long untilMs, IRecognitionSink sink)
    {
        while (true)
        {
            RemoveUsed(frames);
            if (IsIdle)
            {
                if (frames.Count == 0 || Floor(frames[0].StartMs) + BodySignal.TickMs > untilMs)
                {
                    return;
                }

                PositionMs = Math.Max(PositionMs, Floor(frames[0].StartMs));
            }

            if (PositionMs + BodySignal.TickMs > untilMs)
            {
                return;
            }

            Tick(frames, sink);
        }
    }

    /// <summary>Takes in all of the frames, and decides everything as if no more would come.</summary>
    public void Finish(List<Frame> frames, IRecognitionSink sink) => Advance(frames, long.MaxValue, sink);

    /// <summary>Runs a whole stream of frames that is sorted by start.</summary>
    public void Run(IEnumerable<Frame> frames, IRecognitionSink sink)
    {
        var pending = new List<Frame>();
        foreach (var frame in frames)
        {
            Advance(pending, frame.StartMs, sink);
            pending.Add(frame);
        }

        Finish(pending, sink);
    }

    /// <summary>Lets an idle driver take frames from any time again.</summary>
    public void Rewind() => PositionMs = IsIdle ? 0 : throw new InvalidOperationException("Finish first.");

    public void Save(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt64(PositionMs);
        writer.Write7BitEncodedInt(emptyTicks);
        Signal.Save(writer);
        Array.ForEach(stages, stage => stage.Save(writer));
    }

    public void Restore(BinaryReader reader)
    {
        (PositionMs, emptyTicks) = (reader.Read7BitEncodedInt64(), reader.Read7BitEncodedInt());
        Signal.Restore(reader);
        Array.ForEach(stages, stage => stage.Restore(reader));
    }

    private void RemoveUsed(List<Frame> frames)
    {
        for (var i = 0; i < frames.Count && frames[i].StartMs < PositionMs; i++)
        {
            if (frames[i].EndMs <= PositionMs)
            {
                frames.RemoveAt(i--);
            }
        }
    }

    private void Tick(List<Frame> frames, IRecognitionSink sink)
    {
        Signal.Take(PositionMs, frames);
        foreach (var stage in stages)
        {
            stage.OnTick(Signal, sink);
        }

        PositionMs += BodySignal.TickMs;
        emptyTicks = Signal.Frames.Count > 0 ? 0 : emptyTicks + 1;
        Signal.Frames.Clear();
        if (emptyTicks == PaddingTicks)
        {
            foreach (var stage in stages)
            {
                stage.Flush(sink);
            }
        }
    }
}
