using System.Text.RegularExpressions;

namespace BsnCloud.Hospital.Fhir;

/// <summary>The syntax within a search parameter's value, where a backslash takes the meaning from a comma or a bar.</summary>
internal static partial class SearchValue
{
    /// <summary>The values between the commas, still escaped.</summary>
    public static string[] AlternativesIn(string value) => Comma().Split(value);

    /// <summary>The parts of a token between its bars.</summary>
    public static string[] PartsOf(string token) => Array.ConvertAll(Bar().Split(token), Unescape);

    public static string Unescape(string text) => Escape().Replace(text, "$1");

    [GeneratedRegex(@"(?<!\\),")]
    private static partial Regex Comma();

    [GeneratedRegex(@"(?<!\\)\|")]
    private static partial Regex Bar();

    [GeneratedRegex(@"\\([,|$\\])")]
    private static partial Regex Escape();
}
