using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using BsnCloud.Recognition.Falls;
using BsnCloud.Recognition.Signals;
using BsnCloud.Recognition.Wearing;

namespace BsnCloud.Recognition.Methods.Layered;

/// <summary>
/// Edge mode: runs the bottom layer on the gateway. It sends node states, run-length coded, when one has changed and else as a
/// heartbeat, and the raw trunk signal around each impact that might be a fall, for the service to judge.
/// </summary>
public sealed class EdgeEncoder
{
    /// <summary>Far below what raises an alarm, so that the service sees every impact that it might call a fall.</summary>
    private const float SuspectLogOdds = -3;

    /// <summary>An impact has been judged this long after it.</summary>
    private const long JudgedMs = 3_000;

    private readonly EdgeStates states;
    private readonly EdgeRawSignal raw;
    private readonly TickDriver driver;
    private readonly Timeline suspects = new();
    private readonly List<Frame> pending = [];

    /// <param name="model">The person's own <c>layered-hmm</c> model; null for the shipped one.</param>
    public EdgeEncoder(string subject, BodyLayout layout, byte[]? model = null)
    {
        var models = ModelSet.Shipped;
        states = new EdgeStates(subject, layout, model is null ? models.Layered : LayeredModel.Read(model));
        raw = new EdgeRawSignal(layout);
        driver = new TickDriver(layout, new MountingFinder(models), new FallDetector(models, SuspectLogOdds), states);
    }

    /// <summary>Takes the next raw frame, in the order of their starts, and returns what is to be sent now.</summary>
    public IReadOnlyList<Frame> Add(Frame frame)
    {
        driver.Advance(pending, frame.Start, suspects);
        pending.Add(frame);
        states.NoteNodes(frame);
        raw.Keep(frame);

        var rawFrames = TakeRawFrames();
        if (rawFrames.Count > 0)
        {
            return Merged(rawFrames, states.TakeAll());
        }

        // States wait until an impact in their time would be known, so that its raw signal never arrives behind them.
        var settledUntil = driver.Position.PlusMs(-(EdgeRawSignal.BeforeMs + JudgedMs));
        return Merged(rawFrames, states.TakeDue(settledUntil));
    }

    public IReadOnlyList<Frame> Finish()
    {
        driver.Finish(pending, suspects);
        return Merged(TakeRawFrames(), states.TakeAll());
    }

    private static List<Frame> Merged(List<Frame> rawFrames, List<Frame> stateFrames)
    {
        List<Frame> frames = [.. rawFrames, .. stateFrames];
        frames.Sort((a, b) => a.Start.CompareTo(b.Start));
        return frames;
    }

    private List<Frame> TakeRawFrames()
    {
        var frames = raw.TakeAround(suspects.Falls);
        suspects.Falls.Clear();
        return frames;
    }
}
