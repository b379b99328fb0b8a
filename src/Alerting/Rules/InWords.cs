using static System.FormattableString;

namespace BsnCloud.Alerting.Rules;

/// <summary>Quantities as a cause names them.</summary>
internal static class InWords
{
    public static string Minutes(double minutes) => minutes switch
    {
        < 1 => Invariant($"{minutes * 60:0} seconds"),
        1 => "a minute",
        < 120 => Invariant($"{minutes:0.#} minutes"),
        _ => Invariant($"{minutes / 60:0.#} hours"),
    };

    public static string Battery(double? level) => Invariant($"{level * 100:0}%");
}
