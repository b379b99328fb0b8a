using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;

namespace BsnCloud.Recognition.Methods.Layered;

/// <summary>Infers each unit's node states in edge mode, and makes a frame of each run of units that follow without a gap.</summary>
internal sealed class EdgeStates(string subject, BodyLayout layout, LayeredModel model) : UnitStage
{
    /// <summary>States that do not change are sent once they fill this many units.</summary>
    private const int HeartbeatUnits = 3;
    private const double SlotRateHz = 1000.0 / Unit.SlotMs;

    private readonly List<InferredUnit> unsent = [];

    /// <summary>Every node that has been heard, with the last charge that it gave.</summary>
    private readonly Dictionary<string, double?> batteries = [];

    public void NoteNodes(Frame frame)
    {
        foreach (var node in frame.Nodes)
        {
            batteries[node.Node] = node.Battery ?? batteries.GetValueOrDefault(node.Node);
        }
    }

    public List<Frame> TakeAll() => Take(unsent.Count, mayWait: false);

    /// <summary>The units that have ended by then, unless they hold no news and are too few for a heartbeat.</summary>
    public List<Frame> TakeDue(MeasuredTime until) => Take(unsent.Count(unit => unit.End <= until), mayWait: true);

    protected override void OnUnit(Unit whole, IRecognitionSink sink)
    {
        var states = new byte[whole.States.Length];
        whole.Infer(model.BottomEmissions, states);
        unsent.Add(new InferredUnit(whole.Start, states));
    }

    private static byte[] StatesOf(int site, List<InferredUnit> run)
    {
        var states = new byte[run.Count * Unit.Slots];
        for (var slot = 0; slot < states.Length; slot++)
        {
            states[slot] = run[slot / Unit.Slots].States[Unit.IndexOf(site, slot % Unit.Slots)];
        }

        return states;
    }

    private static bool AnyStateChanges(List<InferredUnit> run)
    {
        for (var site = 0; site < Unit.Sites.Length; site++)
        {
            var states = StatesOf(site, run);
            if (states.AsSpan().ContainsAnyExcept(states[0]))
            {
                return true;
            }
        }

        return false;
    }

    private List<Frame> Take(int units, bool mayWait)
    {
        var frames = new List<Frame>();
        var left = units;
        while (left > 0)
        {
            var run = FirstRun(left);
            var mayStillGrow = run.Count == left && run.Count < HeartbeatUnits;
            var isNothingSent = frames.Count == 0;
            if (mayWait && mayStillGrow && isNothingSent && !AnyStateChanges(run))
            {
                break;
            }

            var nodes = SignalsOf(run);
            if (nodes.Length > 0)
            {
                frames.Add(new Frame(subject, run[0].Start, SlotRateHz, nodes, Links: []));
            }

            unsent.RemoveRange(0, run.Count);
            left -= run.Count;
        }

        return frames;
    }

    private List<InferredUnit> FirstRun(int longest)
    {
        var length = 1;
        while (length < longest && unsent[length].Start == unsent[length - 1].End)
        {
            length++;
        }

        return unsent.GetRange(0, length);
    }

    /// <summary>A site's states go under the name of the first node that was heard there.</summary>
    private NodeSignal[] SignalsOf(List<InferredUnit> run)
    {
        var signals = new List<NodeSignal>();
        foreach (var (index, site) in Unit.Sites.Index())
        {
            var id = batteries.Keys.FirstOrDefault(node => layout.SiteOf(node) == site);
            var states = StatesOf(index, run);
            if (id is not null && states.AsSpan().ContainsAnyExcept(NodeSignal.MissingCode))
            {
                signals.Add(new NodeSignal(id) { States = states, Battery = batteries[id] });
            }
        }

        return [.. signals];
    }

    private readonly record struct InferredUnit(MeasuredTime Start, byte[] States)
    {
        public MeasuredTime End => Start.PlusMs(Unit.LengthMs);
    }
}
