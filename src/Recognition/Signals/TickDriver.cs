using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;

namespace BsnCloud.Recognition.Signals;

/// <summary>Steps some stages through measured time, and jumps over long gaps.</summary>
internal sealed class TickDriver(BodyLayout layout, params IStage[] stages)
{
    /// <summary>Enough empty ticks for every stage that looks ahead to decide on the last real one.</summary>
    private const int PaddingTicks = 8;

    /// <summary>Later than the padding of any frame, which <see cref="MeasuredTime.MaxValue"/> is not.</summary>
    private static readonly MeasuredTime NoLimit = new(long.MaxValue);

    private int emptyTicks = PaddingTicks;

    public BodyLayout Layout { get; } = layout;

    public BodySignal Signal { get; } = new(layout);

    /// <summary>The signal before this has been taken in; zero at first.</summary>
    public MeasuredTime Position { get; private set; }

    /// <summary>Whether everything taken in has been decided.</summary>
    public bool IsIdle => emptyTicks >= PaddingTicks;

    /// <summary>Runs the whole ticks up to <paramref name="until"/>, and takes the frames that are used up off the list.</summary>
    /// <param name="frames">Sorted by start.</param>
    public void Advance(List<Frame> frames, MeasuredTime until, IRecognitionSink sink)
    {
        while (true)
        {
            RemoveUsed(frames);
            if (IsIdle)
            {
                if (frames.Count == 0)
                {
                    return;
                }

                var firstTick = frames[0].Start.StartOfPeriod(BodySignal.TickMs);
                if (!EndsBy(firstTick, until))
                {
                    return;
                }

                Position = MeasuredTime.Max(Position, firstTick);
            }

            if (!EndsBy(Position, until))
            {
                return;
            }

            Tick(frames, sink);
        }
    }

    /// <summary>Takes in all of the frames, and decides everything as if no more would come.</summary>
    public void Finish(List<Frame> frames, IRecognitionSink sink) => Advance(frames, NoLimit, sink);

    /// <summary>Runs a whole stream of frames that is sorted by start.</summary>
    public void Run(IEnumerable<Frame> frames, IRecognitionSink sink)
    {
        var pending = new List<Frame>();
        foreach (var frame in frames)
        {
            Advance(pending, frame.Start, sink);
            pending.Add(frame);
        }

        Finish(pending, sink);
    }

    /// <summary>Lets an idle driver take frames from any time again.</summary>
    public void Rewind()
    {
        if (!IsIdle)
        {
            throw new InvalidOperationException("Finish first.");
        }

        Position = MeasuredTime.Zero;
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt64(Position.UnixMs);
        writer.Write7BitEncodedInt(emptyTicks);
        Signal.Save(writer);
        foreach (var stage in stages)
        {
            stage.Save(writer);
        }
    }

    public void Restore(BinaryReader reader, byte version)
    {
        Position = new MeasuredTime(reader.Read7BitEncodedInt64());
        emptyTicks = reader.Read7BitEncodedInt();
        Signal.Restore(reader, version);
        foreach (var stage in stages)
        {
            if (version >= stage.SavedSinceVersion)
            {
                stage.Restore(reader);
            }
        }
    }

    /// <summary>For a new driver, which then goes on from where the other stands, with its nodes' recent signal.</summary>
    public void GoOnFrom(TickDriver old)
    {
        Position = old.Position;
        emptyTicks = old.emptyTicks;
        SignalHandover.Copy(old.Signal, old.Layout, Signal, Layout, Position);
    }

    /// <summary>Decides what is pending, except in a stage whose work another driver goes on with. No tick may follow.</summary>
    public void Retire(IStage handedOver, IRecognitionSink sink)
    {
        stages = Array.FindAll(stages, stage => stage != handedOver);
        Finish([], sink);
    }

    private static bool EndsBy(MeasuredTime tickStart, MeasuredTime until) => tickStart.PlusMs(BodySignal.TickMs) <= until;

    private void RemoveUsed(List<Frame> frames)
    {
        var i = 0;
        while (i < frames.Count && frames[i].Start < Position)
        {
            if (frames[i].End <= Position)
            {
                frames.RemoveAt(i);
            }
            else
            {
                i++;
            }
        }
    }

    private void Tick(List<Frame> frames, IRecognitionSink sink)
    {
        Signal.Take(Position, frames);
        foreach (var stage in stages)
        {
            stage.OnTick(Signal, sink);
        }

        Position = Signal.End;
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
