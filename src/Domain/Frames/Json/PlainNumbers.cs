namespace BsnCloud.Domain.Frames.Json;

/// <summary>
/// The short cut for sample lists, which are nearly all of a payload: it reads decimals without an exponent in one pass.
/// It gives up on anything else, valid or not, and leaves that to the JSON reader.
/// </summary>
internal static class PlainNumbers
{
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

            var negative = list[at] == '-' ? 1 : 0;
            var first = at += negative;
            var digits = 0L;
            uint digit;
            for (; (digit = (uint)(list[at] - '0')) <= 9; at++)
            {
                digits = (digits * 10) + digit;
            }

            var whole = at - first;
            if (whole is 0 or > MaxDigits || (whole > 1 && list[first] == '0'))
            {
                return null;
            }

            var decimals = 0;
            if (list[at] == '.')
            {
                for (first = ++at; (digit = (uint)(list[at] - '0')) <= 9; at++)
                {
                    digits = (digits * 10) + digit;
                }

                decimals = at - first;
                if (decimals == 0 || whole + decimals > MaxDigits)
                {
                    return null;
                }
            }

            if (list[at++] is not ((byte)',' or (byte)']'))
            {
                return null;
            }

            sample = Sample.Quantize(((digits ^ -negative) + negative) / PowersOfTen[decimals] * scale);
        }

        return samples;
    }
}
