using System.CommandLine;
using BsnCloud.Domain;

namespace BsnCloud.Cli;

/// <summary>
/// A flag that can also come from the environment: <c>--key-file</c> from <c>BSN_KEY_FILE</c>. Help never shows the value.
/// </summary>
internal static class EnvironmentFlag
{
    public static Option<string?> Text(string name, string description, string helpName) =>
        new(name) { Description = $"{description} [{VariableOf(name)}]", HelpName = helpName };

    public static string? ValueOrVariable(this ParseResult parsed, Option<string?> flag)
    {
        if (parsed.GetValue(flag) is { } given)
        {
            return given;
        }

        var variable = Environment.GetEnvironmentVariable(VariableOf(flag.Name));
        return string.IsNullOrEmpty(variable) ? null : variable;
    }

    public static string Required(this ParseResult parsed, Option<string?> flag) =>
        parsed.ValueOrVariable(flag) ?? throw new InputException($"Give {flag.Name}, or set {VariableOf(flag.Name)}.");

    private static string VariableOf(string name) => "BSN_" + name.TrimStart('-').Replace('-', '_').ToUpperInvariant();
}
