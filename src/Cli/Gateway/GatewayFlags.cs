using System.CommandLine;
using System.Globalization;
using BsnCloud.Cli.Decode;
using BsnCloud.Domain;
using BsnCloud.Gateway.Inputs;
using BsnCloud.Gateway.Running;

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
    private readonly InputFlags input = new();
    private readonly DecoderFlags decoding = new();
    private readonly RecordingFlags recording = new();

    public void AddTo(Command command)
    {
        Option[] all = [server, key, keyFile, subject, replay, speed, config, spool, spoolLimit, ca, .. input.All, .. decoding.All];
        Array.ForEach(all, command.Options.Add);
        recording.AddTo(command);
    }

    /// <summary>Null without <c>--replay</c>.</summary>
    public ReplayRequest? Replay(ParseResult parsed)
    {
        var factor = parsed.GetValue(speed);
        if (parsed.GetValue(replay) is { } file)
        {
            return new ReplayRequest(file, recording.Read(parsed), parsed.Required(subject), PositiveNumber(factor, speed) ?? 1);
        }

        if (factor is not null)
        {
            throw new InputException("--speed belongs to --replay.");
        }

        return null;
    }

    /// <summary>A replay leaves the file's inputs and spool to the live gateway that they belong to.</summary>
    public GatewaySettings ReplaySettings(ParseResult parsed, string usualMounting)
    {
        var file = ReadFile(parsed) with { Spool = null, Inputs = [] };
        var liveInput = ReadInput(parsed);
        var settings = Override(parsed, file, usualMounting);
        if (liveInput is not null)
        {
            throw new InputException("--replay cannot be combined with a live input.");
        }

        return settings;
    }

    public GatewaySettings LiveSettings(ParseResult parsed)
    {
        var file = ReadFile(parsed);
        if (ReadInput(parsed) is { } liveInput)
        {
            file = file with { Inputs = [.. file.Inputs, liveInput] };
        }

        var settings = Override(parsed, file, usualMounting: "body");
        if (settings.Inputs.Count == 0)
        {
            throw new InputException("Give a source: --replay, --stdin, --serial, --broker, or inputs in --config.");
        }

        return settings;
    }

    private static double? PositiveNumber(string? text, Option flag)
    {
        if (text is null)
        {
            return null;
        }

        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number);
        if (!isNumber || number <= 0)
        {
            throw new InputException($"{flag.Name} must be a number above 0, such as 2.5.");
        }

        return number;
    }

    private GatewaySettings ReadFile(ParseResult parsed) =>
        parsed.GetValue(config) is { } path ? SettingsFile.Read(path) : new GatewaySettings();

    private InputSettings? ReadInput(ParseResult parsed) => input.Read(parsed, parsed.ValueOrVariable(subject), recording.Read(parsed));

    private GatewaySettings Override(ParseResult parsed, GatewaySettings file, string usualMounting)
    {
        // A key wins over a key file, except that a flag wins over the environment, and both over the configuration file.
        var givenKey = parsed.GetValue(keyFile) is null ? parsed.ValueOrVariable(key) : parsed.GetValue(key);
        var givenKeyFile = parsed.ValueOrVariable(keyFile);
        var configuredKey = givenKeyFile is null ? file.Key : null;
        return file with
        {
            Server = parsed.ValueOrVariable(server) ?? file.Server,
            Key = givenKey ?? configuredKey,
            KeyFile = givenKeyFile ?? file.KeyFile,
            Ca = parsed.ValueOrVariable(ca) ?? file.Ca,
            Spool = parsed.ValueOrVariable(spool) ?? file.Spool,
            SpoolLimitMb = PositiveNumber(parsed.ValueOrVariable(spoolLimit), spoolLimit) ?? file.SpoolLimitMb,
            Subjects = Subjects(parsed, file.Subjects, usualMounting),
        };
    }

    private IReadOnlyList<SubjectSettings> Subjects(ParseResult parsed, IReadOnlyList<SubjectSettings> listed, string usualMounting)
    {
        if (!decoding.AnyIsGiven(parsed))
        {
            return listed;
        }

        var id = parsed.Required(subject);
        var before = listed.FirstOrDefault(other => other.Id == id) ?? new SubjectSettings { Id = id, Mounting = usualMounting };
        return [.. listed.Where(other => other.Id != id), decoding.Override(parsed, before)];
    }
}
