using System.Text.Json.Serialization;
using BsnCloud.Recordings;

namespace BsnCloud.Gateway.Inputs;

/// <summary>One live source: exactly one of <see cref="Serial"/>, <see cref="Stdin"/> and <see cref="Broker"/>.</summary>
public sealed record InputSettings
{
    public const string Text = "text";
    public const string WimocaBody = "wimoca-body";
    public const string WimocaBackbone = "wimoca-backbone";
    public const int UsualBaud = 115_200;

    public string? Serial { get; init; }

    public int Baud { get; init; } = UsualBaud;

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
    public string Name => this switch
    {
        { Serial: { } port } => port,
        { Stdin: true } => "standard input",
        _ => $"topic {Topic}",
    };

    /// <summary>The source may be a file that is read faster than it was recorded, and can be held back. A device cannot.</summary>
    internal bool CanWait => Stdin;

    /// <summary>For samples that name no subject, which are refused earlier when the input has none.</summary>
    internal string RequiredSubject => Subject ?? throw new InvalidOperationException("The input has no subject.");

    internal RecordingOptions Csv =>
        new() { Columns = Columns, Placement = Placement, Unit = Unit, RateHz = RateHz, TimeUnit = TimeUnit, Nodes = Nodes };
}
