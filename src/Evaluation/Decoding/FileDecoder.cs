using BsnCloud.Domain;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Recognition;
using BsnCloud.Recordings;

namespace BsnCloud.Evaluation.Decoding;

/// <summary>Decodes one recording without a server, and says how far the result can be trusted.</summary>
/// <param name="sketch">Is given every frame; null when nobody will draw the signal.</param>
public sealed class FileDecoder(string file, Recording recording, DecodeSettings settings, SignalSketch? sketch)
{
    private readonly Recognizer recognizer = new(settings.Recognizer);
    private readonly string decoder = settings.Recognizer.Decoder;
    private readonly BodyLayout layout = settings.Recognizer.Layout;
    private readonly Timeline timeline = new();
    private List<FoundFault> faults = [];

    /// <param name="progress">Called with the share of the file that has been read.</param>
    /// <exception cref="InputException">A row cannot be read.</exception>
    public void Run(Action<double> progress, CancellationToken cancellation)
    {
        var log = new FaultLog(recognizer, recording.Nodes);
        var pending = new List<Frame>();
        var end = MeasuredTime.Zero;
        foreach (var frame in Frames(progress, cancellation))
        {
            recognizer.Advance(pending, frame.Start, timeline);
            log.Poll(end);
            pending.Add(frame);
            end = frame.End;
        }

        recognizer.Finish(pending, timeline);
        log.Poll(end);
        faults = log.Found;
    }

    /// <summary>After <see cref="Run"/>.</summary>
    /// <exception cref="InputException">The file holds nothing that the decoder can use.</exception>
    public DecodedFile Result()
    {
        if (timeline.Postures.Count == 0 && faults.Count == 0)
        {
            throw new InputException($"{file}: no row holds a measurement. Each needs x, y and z, and not all of them zero.");
        }

        var isBlank = timeline.Postures.TrueForAll(span => span.Label == Posture.Unknown);
        if (isBlank && faults.Count == 0 && recognizer.MissingNodes.Count > 0)
        {
            throw new InputException($"{file}: {WhatIsMissing()}");
        }

        var description = FormattableString.Invariant($"{recording.Samples} samples; {recording.Description}");
        return new DecodedFile(file, description, Notes(), timeline) { Faults = faults };
    }

    private IEnumerable<Frame> Frames(Action<double> progress, CancellationToken cancellation)
    {
        foreach (var frame in recording.Frames())
        {
            cancellation.ThrowIfCancellationRequested();
            sketch?.Add(frame);
            progress(recording.Progress);
            yield return frame;
        }
    }

    private string WhatIsMissing() => decoder == DecoderName.Default
        ? $"no node is named after a placement ({Placement.Choices}). Name a single node with --placement, or several with --columns."
        : $"the decoder {decoder} needs these nodes, which are missing: {string.Join(", ", recognizer.MissingNodes)}.";

    private List<string> Notes()
    {
        var notes = new List<string>();
        if (recognizer.MissingNodes.Count > 0)
        {
            notes.Add($"The decoder {decoder} also needs: {string.Join(", ", recognizer.MissingNodes)}.");
        }

        if (recording.IsVendorFile && !settings.IsMountingGiven)
        {
            notes.Add("The axes are taken as x forward, y left and z up. "
                + "If the sensor was worn another way round, give --mounting auto, or a map.");
        }

        if (layout.Mounting == "auto" && timeline.Postures.Exists(span => span.Label == Posture.Unknown))
        {
            notes.Add("Resting postures are unknown until some walking has shown which way is up.");
        }

        if (decoder == DecoderName.Default)
        {
            notes.AddRange(Coverage.Of(layout, recording.Nodes).Limits);
        }

        return notes;
    }
}
