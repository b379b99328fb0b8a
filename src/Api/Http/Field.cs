using BsnCloud.Domain;

namespace BsnCloud.Api.Http;

/// <summary>Checks on the fields of a request. Each failure names the field.</summary>
internal static class Field
{
    private const int UsualLongest = 200;

    public static string Text(string? value, string name, int longest = UsualLongest) =>
        OptionalText(value, name, longest) ?? throw new InputException($"'{name}' is required.");

    /// <summary>The text without the spaces around it; null when nothing is left.</summary>
    /// <param name="lines">Whether it may hold line breaks and tabs.</param>
    public static string? OptionalText(string? value, string name, int longest = UsualLongest, bool lines = false)
    {
        var text = value?.Trim();
        if (string.IsNullOrEmpty(text))
        {
            return null;
        }

        if (text.Length > longest)
        {
            throw new InputException($"'{name}' may have at most {longest} characters.");
        }

        if (!text.All(letter => IsAllowed(letter, lines)))
        {
            throw new InputException($"'{name}' holds a control character.");
        }

        return text;
    }

    public static string OneOf(string? value, string name, params IReadOnlyList<string> allowed)
    {
        if (value is null || !allowed.Contains(value))
        {
            throw new InputException($"'{name}' must be one of {string.Join(", ", allowed)}.");
        }

        return value;
    }

    /// <summary>Reads values separated by commas; null when there are none.</summary>
    public static string[]? AnyOf(string? values, string name, params IReadOnlyList<string> allowed)
    {
        if (string.IsNullOrEmpty(values))
        {
            return null;
        }

        return [.. values.Split(',', StringSplitOptions.TrimEntries).Select(value => OneOf(value, name, allowed))];
    }

    public static double Between(double? value, string name, double least, double most)
    {
        if (value is { } number && number >= least && number <= most)
        {
            return number;
        }

        throw new InputException($"'{name}' must be a number from {least} to {most}.");
    }

    private static bool IsAllowed(char letter, bool lines) => letter is '\n' or '\r' or '\t' ? lines : !char.IsControl(letter);
}
