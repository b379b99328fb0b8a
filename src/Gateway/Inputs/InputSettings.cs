using System.Text.Json.Serialization;
using BsnCloud.Domain;
using BsnCloud.Domain.Frames;
using BsnCloud.Recordings;

namespace BsnCloud.Gateway.Inputs;

/// <summary>One live source: exactly one of <see cref="Serial"/>, <see cref="Stdin"/> and <see cref="Broker"/>.</summary>
public sealed record InputSettings
{
    public const string Text = "text";
    public const string WimocaBody = "wimoca-body";
    public const string WimocaBackbone = "wimoca-backbone";

    public string? Serial { get; init; }

    public int Baud { get; init; } = 115_200;

    public bool Stdin { get; init; }

    public string? Broker { get; init; }

    public string? Topic { get; init; }

    public string? Username { get; init; }

    public string? Password { get; init; }

    /// <summary>The broker's certificate authority, as a PEM file.</summary>
    public string? Ca { get; init; }

    /// <summary>Whom the samples belong to. Without it, only frames that name their subject are taken.</summary>
    public string? Subject { get; init; }

    public string Format { get; init; } = Text;

    /// <summary>The <c>start</c> of each frame comes from this machine's clock, and so needs the same correction.</summary>
    public bool LocalClock { get; init; }

    public string? Columns { get; init; }

    public string? Placement { get; init; }

    public string? Unit { get; init; }

    public double? RateHz { get; init; }

    public string? TimeUnit { get; init; }

    /// <summary>WiMoCA's node ids, and the name that each gets in frames.</summary>
    public IReadOnlyDictionary<int, string>? NodeIds { get; init; }

    /// <summary>The CSV nodes to keep.</summary>
    public IReadOnlyList<string>? Nodes { get; init; }

    [JsonIgnore]
    public string Name => Serial ?? (Stdin ? "standard input" : $"topic {Topic}");

    internal RecordingOptions Csv =>
        new() { Columns = Columns, Placement = Placement, Unit = Unit, RateHz = RateHz, TimeUnit = TimeUnit, Nodes = Nodes };

    internal void Check()
    {
        var problem = new[] { Serial is not null, Stdin, Broker is not null }.Count(given => given) != 1
            ? "needs exactly one of serial, stdin and broker."
            : Serial is "" || Baud <= 0 ? "needs the name of a serial port, and a baud rate above 0."
            : Broker is not null && !IsBroker(Broker)
                ? "needs a broker like mqtt://localhost:1883; a user name and password have settings of their own."
            : string.IsNullOrEmpty(Topic) != (Broker is null) ? "needs a broker and a topic together."
            : Format is not (Text or WimocaBody or WimocaBackbone)
                ? $"has the format '{Format}'. Use {Text}, {WimocaBody} or {WimocaBackbone}."
            : Subject is null && (Format != Text || Columns is not null) ? "needs a subject, because its samples name none."
            : Subject is not null && FrameRules.CheckName(Subject, "subject") is { } badName ? $"has a bad subject: {badName}"
            : NodeIds?.Any(node => node.Key is < 1 or > 14 || FrameRules.CheckName(node.Value ?? "", "node") is not null) == true
                || NodeIds?.Values.Distinct().Count() < NodeIds?.Count ? "needs node ids from 1 to 14, each with a name of its own."
            : null;
        if (problem is not null)
        {
            throw new InputException($"An input {problem}");
        }

        // Each of these throws on a bad setting, which would otherwise show only when samples come.
        _ = Placement is null ? null : Domain.Body.Placement.Require(Placement);
        _ = AccelerationUnit.Detect(Name, [], "", Unit);
        _ = Timing.Detect(Name, [0, 1], isDate: false, "", "", Csv);
    }

    private static bool IsBroker(string url) =>
        Uri.TryCreate(url, UriKind.Absolute, out var address) && address is { Scheme: "mqtt" or "mqtts", Host.Length: > 0, UserInfo: "" };
}
