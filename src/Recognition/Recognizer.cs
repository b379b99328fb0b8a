using BsnCloud.Domain;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Recognition.Falls;
using BsnCloud.Recognition.Methods.Layered;
using BsnCloud.Recognition.Methods.Multimodal;
using BsnCloud.Recognition.Methods.Segmentation;
using BsnCloud.Recognition.Methods.Tilt;
using BsnCloud.Recognition.Methods.Wavelets;
using BsnCloud.Recognition.Postures;
using BsnCloud.Recognition.Signals;
using BsnCloud.Recognition.Wearing;

namespace BsnCloud.Recognition;

public sealed record RecognizerSettings
{
    public string Decoder { get; init; } = DecoderName.Default;

    public BodyLayout Layout { get; init; } = BodyLayout.Default;

    /// <summary>The person's own model for the decoder; null for the shipped one.</summary>
    public byte[]? Model { get; init; }

    public ModelSet Models { get; init; } = ModelSet.Shipped;

    /// <summary>Smooth each unbroken stretch of signal as a whole, in memory, once it has ended.</summary>
    public bool Offline { get; init; }
}

/// <summary>Everything from one subject's frames to their postures, bouts, steps and falls. It has no clock but measured time.</summary>
public sealed class Recognizer
{
    public const int TickMs = BodySignal.TickMs;

    private const byte Version = 1;

    private readonly BodyLayout layout;
    private readonly IPostureDecoder decoder;
    private readonly Findings findings;
    private readonly TickDriver driver;

    /// <exception cref="InputException">The decoder or its model is not valid.</exception>
    public Recognizer(RecognizerSettings settings)
    {
        var steps = new StepCounter(settings.Offline);
        (layout, decoder) = (settings.Layout, DecoderOf(settings));
        findings = new Findings(steps);
        driver = new TickDriver(
            settings.Layout,
            new MountingFinder(settings.Models),
            new WearDetector(),
            findings,
            steps,
            new FallDetector(settings.Models),
            decoder,
            new EnergySegmenter(SegmentationSettings.Default));
    }

    /// <summary>The signal before this has been taken in; zero at first.</summary>
    public long PositionMs => driver.PositionMs;

    /// <summary>Whether everything taken in has been decided.</summary>
    public bool IsIdle => driver.IsIdle;

    /// <summary>What the decoder needs and the last seconds of signal lacked.</summary>
    public IReadOnlyList<string> MissingNodes => decoder.Missing(driver.Signal);

    /// <summary>The layout with each <c>auto</c> mounting that has been found put in as measured.</summary>
    public BodyLayout LearntLayout => layout with
    {
        Nodes =
        [
            .. driver.Signal.Nodes.Where(node => node is { Mounting.Up: null, Orientation.HasUp: true })
                .Select(node => new NodeSetup(node.Id, layout.PlacementOf(node.Id)!, Mounting.Auto.CalibratedBy(node.Orientation.Up))),
            .. layout.Nodes,
        ],
    };

    /// <summary>Whether the node has shown no sign of a body for a long time.</summary>
    public bool IsUnworn(string node)
    {
        foreach (var track in driver.Signal.Nodes)
        {
            if (track.IsLifeless && track.Id == node)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Takes in the whole half seconds up to <paramref name="untilMs"/>, and takes the frames that are used up off the list.
    /// </summary>
    /// <param name="frames">Sorted by start. They may overlap and repeat each other.</param>
    public void Advance(List<Frame> frames, long untilMs, IRecognitionSink sink) => driver.Advance(frames, untilMs, To(sink));

    /// <summary>Takes in all of the frames, and decides everything as if no more would come.</summary>
    public void Finish(List<Frame> frames, IRecognitionSink sink) => driver.Finish(frames, To(sink));

    /// <summary>Decodes a whole stream of frames that is sorted by start.</summary>
    public void Run(IEnumerable<Frame> frames, IRecognitionSink sink) => driver.Run(frames, To(sink));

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
        StoredFormat.Expect(reader, Version, "decoder state");
        driver.Restore(reader);
    }

    private static IPostureDecoder DecoderOf(RecognizerSettings settings) => (settings.Decoder, settings.Model) switch
    {
        (DecoderName.Default, _) => new DefaultDecoder(settings.Models, settings.Offline),
        (DecoderName.MultimodalHmm, var own) =>
            new MultimodalDecoder(own is null ? MultimodalModel.Default : MultimodalModel.Read(own), settings.Offline),
        (DecoderName.Threshold, var own) => new ThresholdDecoder(own is null ? ThresholdModel.Default : ThresholdModel.Read(own)),
        (DecoderName.LayeredHmm, var own) => new LayeredDecoder(own is null ? settings.Models.Layered : LayeredModel.Read(own)),
        (DecoderName.Wavelet, var own) => new WaveletDecoder(own is null ? settings.Models.Wavelet : WaveletModel.Read(own)),
        (DecoderName.TiltTable, var own) => new TiltDecoder(own is null ? TiltTable.Default : TiltTable.Read(own)),
        _ => throw new InputException($"'{settings.Decoder}' is not a decoder. Use one of {string.Join(", ", DecoderName.All)}."),
    };

    private Findings To(IRecognitionSink sink)
    {
        findings.Target = sink;
        return findings;
    }
}
