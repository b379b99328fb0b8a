using System.CommandLine;
using System.Globalization;
using BsnCloud.Cli.Decode;
using BsnCloud.Domain;
using BsnCloud.Domain.Postures;
using BsnCloud.Gateway.Inputs;
using BsnCloud.Gateway.Running;
using BsnCloud.Recordings;

namespace BsnCloud.Cli.Gateway;

/// <summary>The flags of <c>bsn gateway</c>, which override the configuration file or add to it.</summary>
internal sealed class GatewayFlags
{
    private readonly Option<string?> server = EnvironmentFlag.Text("--server", "The service, as http(s):// or mqtt(s)://.", "URL");
    private readonly Option<string?> key = EnvironmentFlag.Text("--key", "A key with the role gateway.", "KEY");
    private readonly Option<string?> keyFile = EnvironmentFlag.Text("--key-file", "A file that holds the key.", "FILE");
    private readonly Option<string?> subject = EnvironmentFlag.Text("--subject", "Whom the samples belong to.", "ID");
    private readonly Option<string?> replay =
        new("--replay") { Description = "Send a recording, and end when all of it is acknowledged.", HelpName = "FILE" };
    private readonly Option<string?> speed =
        new("--speed") { Description = "How much faster than real time to replay. Default: 1.", HelpName = "FACTOR" };
    private readonly Option<string?> config =
        new("--config") { Description = "A JSON file with the server, subjects and inputs.", HelpName = "FILE" };
    private readonly Option<string?> spool = EnvironmentFlag.Text(
        "--spool", "The folder where frames wait. Default: one that no other run is using.", "DIR");
    private readonly Option<string?> spoolLimit = EnvironmentFlag.Text("--spool-limit-mb", "The spool's size limit. Default: 1024.", "MIB");
    private readonly Option<string?> ca = EnvironmentFlag.Text("--ca", "Trust the certificate authority in this PEM file alone.", "FILE");
    private readonly Option<bool> stdin = new("--stdin") { Description = "Read standard input." };
    private readonly Option<string?> serial = new("--serial") { Description = "Read this serial port.", HelpName = "PORT" };
    private readonly Option<int?> baud = new("--baud") { Description = "The serial port's speed. Default: 115200." };
    private readonly Option<string?> broker = new("--broker") { Description = "Read --topic on this local MQTT broker.", HelpName = "URL" };
    private readonly Option<string?> topic = new("--topic") { Description = "The topic to read." };
    private readonly Option<string?> format =
        new("--format") { Description = "text (JSON frames or CSV; the default), wimoca-body or wimoca-backbone." };
    private readonly Option<bool> localClock =
        new("--local-clock") { Description = "The input's frames are dated by this machine's clock: correct them too." };
    private readonly Option<bool> edge = new("--edge") { Description = "Send the node states of layered-hmm in place of samples." };
    private readonly Option<string?> decoder =
        new("--decoder") { Description = $"Decode here and print JSON lines: {string.Join(", ", DecoderName.All)}." };
    private readonly Option<string?> model =
        new("--model") { Description = "The person's own model, for --decoder or --edge.", HelpName = "FILE" };
    private readonly Option<string?> mounting =
        new("--mounting") { Description = "For --decoder and --edge: body (the default), auto or a map such as y,-x,z." };
    private readonly RecordingFlags recording = new();

    public GatewayFlags(Command command)
    {
        Array.ForEach<Option>([server, key, keyFile, subject, replay, speed, config, spool, spoolLimit, ca], command.Options.Add);
        Array.ForEach<Option>(
            [stdin, serial, baud, broker, topic, format, localClock, edge, decoder, model, mounting], command.Options.Add);
        recording.AddTo(command);
    }

    /// <summary>Null without <c>--replay</c>.</summary>
    public (string File, RecordingOptions Options, string Subject, double Speed)? Replay(ParseResult parsed) =>
        parsed.GetValue(replay) is { } file
            ? (file, recording.Read(parsed), parsed.Required(subject), Number(parsed.GetValue(speed), speed) ?? 1)
        : parsed.GetValue(speed) is null ? null
        : throw new InputException("--speed belongs to --replay.");

    public GatewaySettings Settings(ParseResult parsed, string usualMounting)
    {
        var file = parsed.GetValue(config) is { } path ? SettingsFile.Read(path) : new GatewaySettings();
        var (input, isReplay) = (Input(parsed), parsed.GetValue(replay) is not null);
        var (givenKey, givenFile) =
            (parsed.GetValue(keyFile) is null ? parsed.ValueOrVariable(key) : parsed.GetValue(key), parsed.ValueOrVariable(keyFile));
        var settings = file with
        {
            Server = parsed.ValueOrVariable(server) ?? file.Server,
            Key = givenKey ?? (givenFile is null ? file.Key : null),
            KeyFile = givenFile ?? file.KeyFile,
            Ca = parsed.ValueOrVariable(ca) ?? file.Ca,
            Spool = parsed.ValueOrVariable(spool) ?? (isReplay ? null : file.Spool),
            SpoolLimitMb = Number(parsed.ValueOrVariable(spoolLimit), spoolLimit) ?? file.SpoolLimitMb,
            Subjects = Subjects(parsed, file.Subjects, usualMounting),
            Inputs = isReplay ? [] : input is null ? file.Inputs : [.. file.Inputs, input],
        };
        return isReplay && input is not null ? throw new InputException("--replay cannot be combined with a live input.")
            : !isReplay && settings.Inputs.Count == 0
                ? throw new InputException("Give a source: --replay, --stdin, --serial, --broker, or inputs in --config.")
            : settings;
    }

    private static double? Number(string? text, Option flag) => text is null ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && number > 0 && double.IsFinite(number)
            ? number
        : throw new InputException($"{flag.Name} must be a number above 0, such as 2.5.");

    private IReadOnlyList<SubjectSettings> Subjects(ParseResult parsed, IReadOnlyList<SubjectSettings> listed, string usualMounting)
    {
        if (!parsed.GetValue(edge) && (parsed.GetValue(decoder) ?? parsed.GetValue(model) ?? parsed.GetValue(mounting)) is null)
        {
            return listed;
        }

        var id = parsed.Required(subject);
        var before = listed.FirstOrDefault(other => other.Id == id) ?? new SubjectSettings { Id = id, Mounting = usualMounting };
        var merged = before with
        {
            Edge = before.Edge || parsed.GetValue(edge),
            Decoder = parsed.GetValue(decoder) ?? before.Decoder,
            Model = parsed.GetValue(model) ?? before.Model,
            Mounting = parsed.GetValue(mounting) ?? before.Mounting,
        };
        return merged is { Edge: false, Decoder: null }
            ? throw new InputException(
                "--model and --mounting apply to --decoder and --edge. The service takes both from the subject's own settings.")
            : [.. listed.Where(other => other.Id != id), merged];
    }

    private InputSettings? Input(ParseResult parsed)
    {
        var csv = recording.Read(parsed);
        var input = new InputSettings
        {
            Stdin = parsed.GetValue(stdin),
            Serial = parsed.GetValue(serial),
            Broker = parsed.GetValue(broker),
            Topic = parsed.GetValue(topic),
            Subject = parsed.ValueOrVariable(subject),
            Format = parsed.GetValue(format) ?? InputSettings.Text,
            LocalClock = parsed.GetValue(localClock),
            Columns = csv.Columns,
            Placement = csv.Placement,
            Nodes = csv.Nodes,
            Unit = csv.Unit,
            RateHz = csv.RateHz,
            TimeUnit = csv.TimeUnit,
        };
        return input.Stdin || (input.Serial ?? input.Broker ?? input.Topic) is not null
            ? input with { Baud = parsed.GetValue(baud) ?? input.Baud }
            : null;
    }
}
