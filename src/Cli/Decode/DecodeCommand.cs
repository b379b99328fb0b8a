using System.CommandLine;
using BsnCloud.Domain;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Postures;
using BsnCloud.Evaluation.Decoding;
using BsnCloud.Recognition;
using BsnCloud.Recordings;

namespace BsnCloud.Cli.Decode;

internal sealed class DecodeCommand
{
    private readonly Argument<string[]> files = new("file")
    {
        Description = "CSV recordings, plain or gzipped.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<bool> json = new("--json") { Description = "Print JSON Lines." };

    private readonly Option<string> html = new("--html")
    {
        Description = "Also write a page with the signal, the timeline and the falls.",
        HelpName = "FILE",
    };

    private readonly Option<string> mounting = new("--mounting")
    {
        Description =
            "body (x forward, y left, z up), auto, or the sensor's axes that point forward, left and up, such as z,x,y. Default: body.",
    };

    private readonly Option<string> decoder = new("--decoder")
    {
        Description = $"One of {string.Join(", ", DecoderName.All)}.",
        HelpName = "NAME",
    };

    private readonly Option<string> model = new("--model") { Description = "A person's own model for the decoder.", HelpName = "FILE" };
    private readonly Option<bool> offline = new("--offline") { Description = "Smooth each stretch as a whole, as no live worker can." };
    private readonly RecordingFlags reading = new();

    public Command Build()
    {
        var command = new Command("decode", "Find the postures and falls in recordings, without a server.")
        {
            files, json, html, mounting, decoder, model, offline,
        };
        reading.AddTo(command);
        command.SetAction((parsed, cancellation) => Task.FromResult(Run(parsed, cancellation)));
        return command.WithExample("bsn decode walk.csv.gz", "bsn decode phone.csv --placement thigh --mounting auto --html phone.html");
    }

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        var settings = ReadSettings(parsed);
        settings.Check();
        var page = parsed.GetValue(html) is { } pagePath ? new HtmlPage(pagePath) : null;
        var exitCode = 0;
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
                exitCode = 1;
            }
        }

        page?.Save();
        return exitCode;
    }

    private DecodeSettings ReadSettings(ParseResult parsed)
    {
        var givenMounting = parsed.GetValue(mounting);
        var recognizer = new RecognizerSettings
        {
            Decoder = parsed.GetValue(decoder) ?? DecoderName.Default,
            Layout = new BodyLayout(givenMounting ?? "body", []),
            Model = parsed.GetValue(model) is { } path ? File.ReadAllBytes(path) : null,
            Offline = parsed.GetValue(offline),
        };
        return new DecodeSettings(recognizer, IsMountingGiven: givenMounting is not null);
    }

    private void Decode(string file, DecodeSettings settings, HtmlPage? page, ParseResult parsed, CancellationToken cancellation)
    {
        var output = parsed.InvocationConfiguration.Output;
        var error = parsed.InvocationConfiguration.Error;
        using var recording = Recording.Open(file, reading.Read(parsed));
        var sketch = page is null ? null : new SignalSketch();
        var fileDecoder = new FileDecoder(file, recording, settings, sketch);
        ProgressBar.Run(error, Path.GetFileName(file), progress => fileDecoder.Run(progress, cancellation));

        var result = fileDecoder.Result();
        if (page is not null && sketch is not null)
        {
            page.Add(result, sketch);
        }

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
