using System.Buffers;
using System.Text;

namespace BsnCloud.Domain.Frames.Json;

/// <summary>The bare words that C and Python print for a value that is no finite number. JSON has none of them.</summary>
internal static class NonNumbers
{
    private static readonly SearchValues<byte> EndsOfWord = SearchValues.Create("{}[],:\" \t\r\n"u8);

    /// <summary>Puts a value in the place of each such word outside quotes. Spaces fill up one that is shorter than the word.</summary>
    public static ReadOnlySpan<byte> Replace(ReadOnlySpan<byte> json, ReadOnlySpan<byte> value)
    {
        var output = new ArrayBufferWriter<byte>(json.Length + value.Length);
        while (!json.IsEmpty)
        {
            var piece = json[..LengthOfFirstPiece(json)];
            json = json[piece.Length..];
            if (!IsNonNumber(piece))
            {
                output.Write(piece);
                continue;
            }

            output.Write(value);
            for (var written = value.Length; written < piece.Length; written++)
            {
                output.Write(" "u8);
            }
        }

        return output.WrittenSpan;
    }

    /// <summary>A piece is a quoted text, a bare word, or one byte between them.</summary>
    private static int LengthOfFirstPiece(ReadOnlySpan<byte> json)
    {
        if (json[0] == '"')
        {
            return LengthOfText(json);
        }

        var end = json.IndexOfAny(EndsOfWord);
        return end < 0 ? json.Length : Math.Max(end, 1);
    }

    private static int LengthOfText(ReadOnlySpan<byte> json)
    {
        for (var at = 1; at < json.Length; at++)
        {
            if (json[at] == '"')
            {
                return at + 1;
            }

            if (json[at] == '\\')
            {
                at++;
            }
        }

        return json.Length;
    }

    /// <summary>An infinity is no measurement either, and clamped it would look like an impact.</summary>
    private static bool IsNonNumber(ReadOnlySpan<byte> word)
    {
        if (word[0] is (byte)'-' or (byte)'+')
        {
            word = word[1..];
        }

        // C may add the kind of NaN in brackets, as in nan(ind).
        var bracket = word.IndexOf((byte)'(');
        if (bracket > 0 && word[^1] == ')')
        {
            word = word[..bracket];
        }

        // Older Microsoft C prints 1.#QNAN, 1.#IND and 1.#INF.
        return word.StartsWith("1.#"u8)
            || Ascii.EqualsIgnoreCase(word, "nan"u8)
            || Ascii.EqualsIgnoreCase(word, "inf"u8)
            || Ascii.EqualsIgnoreCase(word, "infinity"u8);
    }
}
