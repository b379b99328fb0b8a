using System.Runtime.CompilerServices;

namespace BsnCloud.Domain.Frames.Json;

/// <summary>
/// The short cut for sample lists, which are nearly all of a payload: it reads decimals without an exponent in one pass.
/// It gives up on anything else, valid or not, and leaves that to the JSON reader.
/// </summary>
internal static class PlainNumbers
{
    /// <summary>As many as a long always holds.</summary>
    private const int MaxDigits = 18;

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18];

    /// <param name="list">From just after the opening bracket to the first closing one, which ends every loop here.</param>
    public static short[]? TryRead(ReadOnlySpan<byte> list, double scale)
    {
        var samples = new short[list.Count((byte)',') + 1];
        var at = 0;
        foreach (ref var sample in samples.AsSpan())
        {
            while (list[at] == ' ')
            {
                at++;
            }

            if (!TryReadNumber(list, ref at, out var number) || list[at] is not ((byte)',' or (byte)']'))
            {
                return null;
            }

            at++;
            sample = Sample.Quantize(number * scale);
        }

        return samples;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryReadNumber(ReadOnlySpan<byte> list, ref int at, out double number)
    {
        number = 0;
        var signLength = list[at] == '-' ? 1 : 0;
        at += signLength;

        var first = at;
        var digits = 0L;
        var wholeDigits = AppendDigits(list, ref at, ref digits);
        var hasLeadingZero = wholeDigits > 1 && list[first] == '0';
        if (wholeDigits is 0 or > MaxDigits || hasLeadingZero)
        {
            return false;
        }

        var decimals = 0;
        if (list[at] == '.')
        {
            at++;
            decimals = AppendDigits(list, ref at, ref digits);
            if (decimals == 0 || wholeDigits + decimals > MaxDigits)
            {
                return false;
            }
        }

        // Negates in two's complement without a branch, because the sign of noise cannot be predicted.
        var signed = (digits ^ -signLength) + signLength;
        number = signed / PowersOfTen[decimals];
        return true;
    }

    /// <returns>How many digits there were.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int AppendDigits(ReadOnlySpan<byte> list, ref int at, ref long digits)
    {
        var first = at;
        var digit = (uint)(list[at] - '0');
        while (digit <= 9)
        {
            digits = (digits * 10) + digit;
            at++;
            digit = (uint)(list[at] - '0');
        }

        return at - first;
    }
}
