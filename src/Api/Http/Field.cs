using BsnCloud.Domain;

namespace BsnCloud.Api.Http;

/// <summary>Checks on the fields of a request. Each failure names the field.</summary>
internal static class Field
{
    public static string Text(string? value, string name, int longest = 200) =>
        OptionalText(value, name, longest) ?? throw new InputException($"'{name}' is required.");

    /// <summary>The text without the spaces around it; null when nothing is left.</summary>
    public static string? OptionalText(string? value, string name, int longest = 200, bool lines = false) => value?.Trim() switch
    {
        null or "" => null,
        { } text when text.Length > longest => throw new InputException($"'{name}' may have at most {longest} characters."),
        { } text when text.Any(letter => char.IsControl(letter) && !(lines && letter is '\n' or '\r' or '\t')) =>
            throw new InputException($"'{name}' holds a control character."),
        { } text => text,
    };

    public static string OneOf(string? value, string name, params IReadOnlyList<string> allowed) =>
        value is not null && allowed.Contains(value)
            ? value
            : throw new InputException($"'{name}' must be one of {string.Join(", ", allowed)}.");

    /// <summary>Reads values separated by commas; null when there are none.</summary>
    public static string[]? AnyOf(string? values, string name, params IReadOnlyList<string> allowed) =>
        string.IsNullOrEmpty(values)
            ? null
            : [.. values.Split(',', StringSplitOptions.TrimEntries).Select(value => OneOf(value, name, allowed))];

    public static double Between(double? value, string name, double least, double most) =>
        value >= least && value <= most ? value.Value : throw new InputException($"'{name}' must be a number from {least} to {most}.");
}
