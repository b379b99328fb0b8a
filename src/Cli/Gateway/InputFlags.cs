using System.CommandLine;
using BsnCloud.Gateway.Inputs;
using BsnCloud.Recordings;

namespace BsnCloud.Cli.Gateway;

/// <summary>The flags of <c>bsn gateway</c> that describe one live input.</summary>
internal sealed class InputFlags
{
    private readonly Option<bool> stdin = new("--stdin") { Description = "Read standard input." };
    private readonly Option<string?> serial = new("--serial") { Description = "Read this serial port.", HelpName = "PORT" };
    private readonly Option<int?> baud = new("--baud") { Description = "The serial port's speed. Default: 115200." };
    private readonly Option<string?> broker = new("--broker") { Description = "Read --topic on this local MQTT broker.", HelpName = "URL" };
    private readonly Option<string?> topic = new("--topic") { Description = "The topic to read." };
    private readonly Option<string?> format =
        new("--format") { Description = "text (JSON frames or CSV; the default), wimoca-body or wimoca-backbone." };
    private readonly Option<bool> localClock =
        new("--local-clock") { Description = "The input's frames are dated by this machine's clock: correct them too." };

    public Option[] All => [stdin, serial, baud, broker, topic, format, localClock];

    /// <summary>Null when no flag names a source.</summary>
    public InputSettings? Read(ParseResult parsed, string? subject, RecordingOptions csv)
    {
        var input = new InputSettings
        {
            Stdin = parsed.GetValue(stdin),
            Serial = parsed.GetValue(serial),
            Baud = parsed.GetValue(baud) ?? InputSettings.UsualBaud,
            Broker = parsed.GetValue(broker),
            Topic = parsed.GetValue(topic),
            Subject = subject,
            Format = parsed.GetValue(format) ?? InputSettings.Text,
            LocalClock = parsed.GetValue(localClock),
            Columns = csv.Columns,
            Placement = csv.Placement,
            Nodes = csv.Nodes,
            Unit = csv.Unit,
            RateHz = csv.RateHz,
            TimeUnit = csv.TimeUnit,
        };
        var namesNoSource = input is { Stdin: false, Serial: null, Broker: null, Topic: null };
        return namesNoSource ? null : input;
    }
}
