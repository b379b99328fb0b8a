using System.Buffers;
using System.Text;

namespace BsnCloud.Api.Http;

/// <summary>Writes text as a CSV cell. Text that a spreadsheet would run gets an apostrophe in front, as OWASP advises.</summary>
internal static class CsvCell
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n;\t");

    // Some locales' spreadsheets split on these, whatever the quotes around say.
    private static readonly SearchValues<char> OtherSeparators = SearchValues.Create(";\t");

    public static string Of(string text)
    {
        if (StartsLikeFormula(text))
        {
            text = $"'{text}";
        }

        if (text.AsSpan().ContainsAny(OtherSeparators))
        {
            text = DefuseAfterSeparators(text);
        }

        if (text.AsSpan().ContainsAny(NeedQuotes))
        {
            var escaped = text.Replace("\"", "\"\"", StringComparison.Ordinal);
            text = $"\"{escaped}\"";
        }

        return text;
    }

    private static bool StartsLikeFormula(string text)
    {
        if (text is ['\t' or '\r', ..])
        {
            return true;
        }

        return text.AsSpan().TrimStart() is [var first, ..] && IsFormulaSign(first);
    }

    private static string DefuseAfterSeparators(string text)
    {
        var defused = new StringBuilder();
        var followsSeparator = false;
        foreach (var letter in text)
        {
            if (followsSeparator && IsFormulaSign(letter))
            {
                defused.Append('\'');
            }

            defused.Append(letter);
            followsSeparator = OtherSeparators.Contains(letter);
        }

        return defused.ToString();
    }

    private static bool IsFormulaSign(char letter) => letter is '=' or '+' or '-' or '@';
}
