using System.CommandLine;
using BsnCloud.Domain;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Recognition;
using BsnCloud.Recordings;

namespace BsnCloud.Cli.Decode;

internal sealed class DecodeCommand
{
    private readonly Argument<string[]> files = new(
        "file")
    { Description = "CSV recordings, plain or gzipped.", Arity = ArgumentArity.OneOrMore };
    private readonly Option<bool> json = new("--json") { Description = "Print JSON Lines." };
    private readonly Option<bool> offline = new("--offline") { Description = "Smooth each stretch as a whole, as no live worker can." };
    private readonly Option<string> html = new(
        "--html")
    { Description = "Also write a page with the signal, the timeline and the falls.", HelpName = "FILE" };
    private readonly Option<string> model = new("--model") { Description = "A person's own model for the decoder.", HelpName = "FILE" };
    private readonly Option<string> decoder = new(
        "--decoder")
    { Description = $"One of {string.Join(", ", DecoderName.All)}.", HelpName = "NAME" };
    private readonly Option<string> mounting = new("--mounting")
    {
        Description =
            "body (x forward, y left, z up), auto, or the sensor's axes that point forward, left and up, such as z,x,y. Default: body.",
    };

    private readonly RecordingFlags reading = new();

    public Command Build()
    {
        var command = new Command("decode",
            "Find the postures and falls in recordings, without a server.") { files, json, html, mounting, decoder, model, offline };
        reading.AddTo(command);
        command.SetAction((parsed, cancellation) => Task.FromResult(Run(parsed, cancellation)));
        return command.WithExample("bsn decode walk.csv.gz", "bsn decode phone.csv --placement thigh --mounting auto --html phone.html");
    }

    private static IEnumerable<Frame> Watched(
        Recording recording, SignalSketch? sketch, Action<double> progress, CancellationToken cancellation)
    {
        foreach (var frame in recording.Frames())
        {
            cancellation.ThrowIfCancellationRequested();
            sketch?.Add(frame);
            progress(recording.Progress);
            yield return frame;
        }
    }

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        var settings = new RecognizerSettings
        {
            Decoder = parsed.GetValue(decoder) ?? DecoderName.Default,
            Layout = new BodyLayout(parsed.GetValue(mounting) ?? "body", []),
            Model = parsed.GetValue(model) is { } path ? File.ReadAllBytes(path) : null,
            Offline = parsed.GetValue(offline),
        };
        _ = (Mounting.Parse(settings.Layout.Mounting), new Recognizer(settings));
        var (page, failed) = (parsed.GetValue(html) is null ? null : new HtmlPage(), false);
        foreach (var file in parsed.GetRequiredValue(files))
        {
            // One file that cannot be read does not keep the others from being decoded.
            try
            {
                Decode(file, settings, page, parsed, cancellation);
            }
            catch (Exception failure) when (failure is InputException or IOException or UnauthorizedAccessException)
            {
                parsed.InvocationConfiguration.Error.WriteLine($"bsn: {failure.Message}");
                failed = true;
            }
        }

        page?.Save(parsed.GetRequiredValue(html));
        return failed ? 1 : 0;
    }

    private void Decode(string file, RecognizerSettings settings, HtmlPage? page, ParseResult parsed, CancellationToken cancellation)
    {
        using var recording = Recording.Open(file, reading.Read(parsed));
        var (recognizer, timeline, sketch) = (new Recognizer(settings), new Timeline(), page is null ? null : new SignalSketch());
        var (output, error) = (parsed.InvocationConfiguration.Output, parsed.InvocationConfiguration.Error);
        ProgressBar.Run(
            error, Path.GetFileName(file), progress => recognizer.Run(Watched(recording, sketch, progress, cancellation), timeline));
        if (timeline.Postures.Count == 0)
        {
            throw new InputException($"{file}: no row holds a measurement. Each needs x, y and z, and not all of them zero.");
        }

        var isBlank = timeline.Postures.TrueForAll(span => span.Label == Posture.Unknown);
        if (recognizer.MissingNodes is { Count: > 0 } missing && isBlank)
        {
            throw new InputException(settings.Decoder == DecoderName.Default
                ? $"{file}: no node is named after a placement ({Placement.Choices}). Name a single node with --placement, or several with --columns."
                : $"{file}: the decoder {settings.Decoder} needs these nodes, which are missing: {string.Join(", ", missing)}.");
        }

        (bool Applies, string Text)[] hints =
        [
            (recognizer.MissingNodes.Count > 0,
                $"The decoder {settings.Decoder} also needs: {string.Join(", ", recognizer.MissingNodes)}."),
            (recording.IsVendorFile && parsed.GetValue(mounting) is null,
                "The axes are taken as x forward, y left and z up. If the sensor was worn another way round, give --mounting auto, or a map."),
            (settings.Layout.Mounting == "auto" && timeline.Postures.Exists(span => span.Label == Posture.Unknown),
                "Resting postures are unknown until some walking has shown which way is up."),
        ];
        var limits = settings.Decoder == DecoderName.Default ? Coverage.Of(settings.Layout, recording.Nodes).Limits : [];
        var result = new DecodedFile(
            file, FormattableString.Invariant($"{recording.Samples} samples; {recording.Description}"),
                [.. hints.Where(hint => hint.Applies).Select(hint => hint.Text), .. limits], timeline);
        page?.Add(result, sketch!);
        if (parsed.GetValue(json))
        {
            error.WriteLine(string.Join(' ', result.Notes.Prepend($"{file}: {result.Description}.")));
            output.Write(JsonLines.Of(result));
        }
        else
        {
            output.Write(TimelineText.Of(result));
        }
    }
}

/// <param name="Notes">What the reader should know before they trust the timeline.</param>
internal sealed record DecodedFile(string File, string Description, IReadOnlyList<string> Notes, Timeline Timeline);
