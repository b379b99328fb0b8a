using BsnCloud.Gateway.Inputs.Formats;
using BsnCloud.Gateway.Inputs.Formats.Dating;
using BsnCloud.Gateway.Inputs.Formats.Text;
using BsnCloud.Gateway.Inputs.Formats.Wimoca;
using BsnCloud.Gateway.Inputs.Sources;

namespace BsnCloud.Gateway.Inputs;

/// <summary>
/// Every kind of live input. An input is a source, which delivers bytes, and a format, which makes frames of them.
/// A new format is an <see cref="IStreamFormat"/> in Formats/ and a row here. A new source is an <see cref="IInputSource"/> in Sources/,
/// a row here, and the setting in <see cref="InputSettings"/> that chooses and names it. Flags are in src/Cli/Gateway/InputFlags.cs.
/// </summary>
internal static class InputCatalog
{
    private static readonly SourceKind[] Sources =
    [
        new("serial", input => input.Serial is not null, (input, host) => new SerialSource(input, host.Problems, host.Clock)),
        new("stdin", input => input.Stdin, (_, host) => new StreamSource(host.OpenStandardInput)),
        new("broker", input => input.Broker is not null, (input, host) => new BrokerSource(input, host.Problems, host.Clock)),
    ];

    private static readonly FormatKind[] Formats =
    [
        new(InputSettings.Text, (input, wallClockStep, harvest) => new TextFormat(input, new Inflow(input.CanWait), wallClockStep, harvest)),
        new(InputSettings.WimocaBody, (input, _, harvest) => new BodyMessages(input, harvest)),
        new(InputSettings.WimocaBackbone, (input, _, harvest) => new BackboneMessages(input, harvest)),
    ];

    public static string[] SourceNames => Array.ConvertAll(Sources, source => source.Name);

    public static string[] FormatNames => Array.ConvertAll(Formats, format => format.Name);

    public static int CountSourcesIn(InputSettings input) => Sources.Count(source => source.IsChosenBy(input));

    public static IInputSource SourceOf(InputSettings input, SourceHost host) =>
        Sources.Single(source => source.IsChosenBy(input)).Create(input, host);

    /// <param name="wallClockStep">How far the host's wall clock has been stepped since the gateway started.</param>
    public static IStreamFormat FormatOf(InputSettings input, Func<TimeSpan> wallClockStep, Harvest harvest) =>
        Formats.Single(format => format.Name == input.Format).Create(input, wallClockStep, harvest);

    private sealed record SourceKind(
        string Name, Func<InputSettings, bool> IsChosenBy, Func<InputSettings, SourceHost, IInputSource> Create);

    private sealed record FormatKind(string Name, Func<InputSettings, Func<TimeSpan>, Harvest, IStreamFormat> Create);
}
