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
    private const int HeartbeatUnits = 3;
    private const float SuspectLogOdds = -3;
    private const long RawBeforeMs = 5_000;
    private const long RawAfterMs = 5_000;

    private readonly string subject;
    private readonly BodyLayout layout;
    private readonly StateStage states;
    private readonly TickDriver driver;
    private readonly Timeline suspects = new();
    private readonly List<Frame> pending = [];
    private readonly List<(Frame Frame, bool Sent)> recent = [];
    private readonly Dictionary<string, double?> batteries = [];
    private long rawUntilMs;

    /// <param name="model">The person's own <c>layered-hmm</c> model; null for the shipped one.</param>
    public EdgeEncoder(string subject, BodyLayout layout, byte[]? model = null)
    {
        (this.subject, this.layout) = (subject, layout);
        states = new StateStage(model is null ? ModelSet.Shipped.Layered : LayeredModel.Read(model));
        driver = new TickDriver(layout, new MountingFinder(ModelSet.Shipped), new FallDetector(ModelSet.Shipped, SuspectLogOdds), states);
    }

    /// <summary>Takes the next raw frame, in the order of their starts, and returns what is to be sent now.</summary>
    public IReadOnlyList<Frame> Add(Frame frame)
    {
        driver.Advance(pending, frame.StartMs, suspects);
        pending.Add(frame);
        Array.ForEach(frame.Nodes, node => batteries[node.Node] = node.Battery ?? batteries.GetValueOrDefault(node.Node));
        recent.RemoveAll(kept => kept.Frame.EndMs < frame.StartMs - (2 * RawBeforeMs));
        if (frame with { Nodes = [.. frame.Nodes.Where(node => layout.SiteOf(node.Node)?.IsTrunk() == true)], Links = [] } is { Nodes.Length: > 0 } trunk)
        {
            recent.Add((trunk, false));
        }

        return Collect(all: false);
    }

    public IReadOnlyList<Frame> Finish()
    {
        driver.Finish(pending, suspects);
        return Collect(all: true);
    }

    private List<Frame> Collect(bool all)
    {
        var frames = new List<Frame>();
        var rawFromMs = suspects.Falls.Count > 0 ? suspects.Falls[0].AtMs - RawBeforeMs : rawUntilMs - RawBeforeMs - RawAfterMs;
        rawUntilMs = suspects.Falls.Count > 0 ? suspects.Falls[^1].AtMs + RawAfterMs : rawUntilMs;
        suspects.Falls.Clear();
        for (var i = 0; i < recent.Count; i++)
        {
            if (recent[i] is (var raw, false) && raw.EndMs > rawFromMs && raw.StartMs < rawUntilMs)
            {
                frames.Add(raw);
                recent[i] = (raw, true);
            }
        }

        // States wait until an impact in their time would be known, so that its raw signal never arrives behind them.
        var units = states.Units;
        var settled = all || frames.Count > 0
            ? units.Count
            : units.Count(unit => unit.StartMs + Unit.LengthMs + RawBeforeMs + 3_000 <= driver.PositionMs);
        while (settled > 0)
        {
            var run = units.Take(settled).TakeWhile((unit, i) => unit.StartMs == units[0].StartMs + (i * Unit.LengthMs)).ToList();
            var first = run[0].States.AsSpan(0, Unit.Sites.Length).ToArray();
            var unchanged = run.TrueForAll(unit => unit.States.Chunk(Unit.Sites.Length).All(slot => slot.SequenceEqual(first)));
            if (unchanged && run.Count == settled && run.Count < HeartbeatUnits && !all && frames.Count == 0)
            {
                break;
            }

            frames.AddRange(FrameOf(run) is { Nodes.Length: > 0 } frame ? [frame] : []);
            units.RemoveRange(0, run.Count);
            settled -= run.Count;
        }

        frames.Sort((a, b) => a.StartMs.CompareTo(b.StartMs));
        return frames;
    }

    private Frame FrameOf(List<(long StartMs, byte[] States)> run)
    {
        NodeSignal? SignalOf(Site site, int column) => batteries.Keys.FirstOrDefault(node => layout.SiteOf(node) == site) is { } id
            ? new NodeSignal(
                id)
            { States = [.. run.SelectMany(unit => unit.States.Where((_, at) => at % Unit.Sites.Length == column))], Battery = batteries[id] }
            : null;
        NodeSignal[] nodes = [.. Unit.Sites.Select(SignalOf).OfType<NodeSignal>()
            .Where(node => node.States.AsSpan().ContainsAnyExcept(NodeSignal.MissingCode))];
        return new Frame(subject, run[0].StartMs, 1000.0 / Unit.SlotMs, nodes, []);
    }

    private sealed class StateStage(LayeredModel model) : UnitStage
    {
        public List<(long StartMs, byte[] States)> Units { get; } = [];

        protected override bool OnUnit(Unit whole, IRecognitionSink sink)
        {
            Units.Add((whole.StartMs, new byte[whole.States.Length]));
            whole.Infer(model.BottomEmissions, Units[^1].States);
            return false;
        }
    }
}
