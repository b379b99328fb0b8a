using BsnCloud.Domain;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition.Falls;
using BsnCloud.Recognition.Methods.Segmentation;
using BsnCloud.Recognition.Postures;
using BsnCloud.Recognition.Signals;
using BsnCloud.Recognition.Wearing;

namespace BsnCloud.Recognition;

/// <summary>Everything from one subject's frames to their postures, bouts, steps and falls. It has no clock but measured time.</summary>
public sealed class Recognizer
{
    public const int TickMs = BodySignal.TickMs;

    /// <summary>Version 1 has no faults of nodes, and nothing of the checks that find them.</summary>
    internal const byte Version = 2;

    private readonly RecognizerSettings settings;
    private readonly BodyLayout layout;
    private readonly MountingFinder mountings;
    private readonly TurnWatch turns;
    private readonly WearDetector wear = new();
    private readonly FallWatch falls;
    private readonly IPostureDecoder decoder;
    private readonly Findings findings;
    private readonly TickDriver driver;

    /// <exception cref="InputException">The decoder or its model is not valid.</exception>
    public Recognizer(RecognizerSettings settings)
    {
        var stepCounter = new StepCounter(settings.Offline);
        this.settings = settings;
        layout = settings.Layout;
        mountings = new MountingFinder(settings.Models, hasTurnWatch: true);
        turns = new TurnWatch(settings.Models, mountings);
        falls = new FallWatch(settings.Models);
        decoder = PostureDecoders.For(settings);
        findings = new Findings(stepCounter);

        // Each stage sees what those before it made of the tick. A checkpoint holds them in this order too.
        driver = new TickDriver(
            layout,
            mountings,
            turns,
            wear,
            findings,
            stepCounter,
            falls,
            decoder,
            new EnergySegmenter(SegmentationSettings.Default));
    }

    /// <summary>The signal before this has been taken in; zero at first.</summary>
    public MeasuredTime Position => driver.Position;

    /// <summary>Whether everything taken in has been decided.</summary>
    public bool IsIdle => driver.IsIdle;

    /// <summary>What the decoder needs and the last seconds of signal lacked.</summary>
    public IReadOnlyList<string> MissingNodes => decoder.Missing(driver.Signal);

    /// <summary>The layout with each mounting that has been found, for an <c>auto</c> or a turned node, put in as measured.</summary>
    public BodyLayout LearntLayout => layout with { Nodes = [.. LearntSetups(), .. layout.Nodes] };

    /// <summary>Whether the node has shown no sign of a body for a long time.</summary>
    public bool IsUnworn(string node) => driver.Signal.Find(node) is { IsLifeless: true };

    /// <summary>What is wrong with the node's signal at present.</summary>
    public IReadOnlyList<NodeFault> FaultsOf(string node) => driver.Signal.Find(node)?.Faults.All ?? [];

    /// <summary>
    /// Takes in the whole half seconds up to <paramref name="until"/>, and takes the frames that are used up off the list.
    /// </summary>
    /// <param name="frames">Sorted by start. They may overlap and repeat each other.</param>
    public void Advance(List<Frame> frames, MeasuredTime until, IRecognitionSink sink)
    {
        findings.Target = sink;
        driver.Advance(frames, until, findings);
    }

    /// <summary>Takes in all of the frames, and decides everything as if no more would come.</summary>
    public void Finish(List<Frame> frames, IRecognitionSink sink)
    {
        findings.Target = sink;
        driver.Finish(frames, findings);
    }

    /// <summary>Decodes a whole stream of frames that is sorted by start.</summary>
    public void Run(IEnumerable<Frame> frames, IRecognitionSink sink)
    {
        findings.Target = sink;
        driver.Run(frames, findings);
    }

    /// <summary>
    /// For a signal that has stopped: the hard impact that it ends too soon after to judge, as a fall with a
    /// <see cref="Fall.Doubt"/>. It changes nothing, and works before or after <see cref="Finish"/>. If the signal comes back
    /// after a hole, the sink gets the same fall, with the same <see cref="Fall.At"/>.
    /// </summary>
    /// <param name="pending">The frames that have not been taken in, sorted by start.</param>
    /// <returns>Null if there is none, or if it belongs to a fall that has been found or that <see cref="Finish"/> finds.</returns>
    public Fall? UnjudgedImpact(IReadOnlyList<Frame> pending)
    {
        if (IsIdle && pending.Count == 0 && falls.Unjudged is null)
        {
            return null;
        }

        var copy = new Recognizer(settings);
        StoredValues.Copy(Save, copy.Restore);
        var ending = new Timeline();
        copy.Finish([.. pending], ending);
        if (copy.falls.Unjudged is { } unjudged)
        {
            copy.findings.OnFall(unjudged);
        }

        return ending.Falls.FindLast(fall => fall.Doubt is not null);
    }

    /// <summary>
    /// For a new recognizer, which then goes on from the other's position, with what that knew of each node and of falls.
    /// An impact whose window is still open is judged whole. The other's postures are decided, and it is of no more use.
    /// </summary>
    public void TakeOverFrom(Recognizer old, IRecognitionSink sink)
    {
        driver.GoOnFrom(old.driver);
        CopyStage(old.mountings, mountings);
        CopyStage(old.turns, turns);
        turns.ForgetChanged(old.driver.Signal, driver.Signal);
        CopyStage(old.wear, wear);
        CopyStage(old.falls, falls);
        falls.NoteNewLayout(old.driver.Signal, old.layout, driver.Signal);

        // The last postures may show the person getting up, so the fall's story is copied after them.
        old.findings.Target = sink;
        old.driver.Retire(old.falls, old.findings);
        CopyStage(old.findings, findings);
    }

    /// <summary>After <see cref="Finish"/>, accepts frames from any time again, and keeps what it has learnt of the nodes.</summary>
    public void Rewind() => driver.Rewind();

    public void Save(BinaryWriter writer)
    {
        writer.Write(Version);
        driver.Save(writer);
    }

    /// <summary>For a new recognizer with the same settings, which then goes on exactly as the saved one would have.</summary>
    public void Restore(BinaryReader reader)
    {
        var version = StoredFormat.ReadVersion(reader, Version, "decoder state");
        driver.Restore(reader, version);
    }

    private static void CopyStage(IStage from, IStage to) => StoredValues.Copy(from.Save, to.Restore);

    private IEnumerable<NodeSetup> LearntSetups()
    {
        foreach (var node in driver.Signal.Nodes)
        {
            var learntUp = node.HasLearntUp ? node.Orientation.Up : turns.FoundUp(node);
            if (learntUp is { } up)
            {
                // Up is only ever sought for a node that has a placement.
                var placement = layout.PlacementOf(node.Id)!;
                yield return new NodeSetup(node.Id, placement, Mounting.Auto.CalibratedBy(up));
            }
        }
    }
}
