using System.Buffers;

namespace BsnCloud.Cli.Bench;

/// <summary>What each simulated subject does in each second. About two of them fall every second, whatever their number.</summary>
internal sealed class Population(BenchOptions options)
{
    private const int People = 32;
    private const int FallsACycle = 2 * Script.Seconds;

    private readonly Script[] calm = [.. Enumerable.Range(0, People).Select(seed => new Script(seed, falls: false))];
    private readonly Script[] falling = [.. Enumerable.Range(0, People).Select(seed => new Script(seed, falls: true))];
    private readonly string[] ids =
        [.. Enumerable.Range(0, options.Subjects).Select(subject => FormattableString.Invariant($"s{subject}"))];

    public IReadOnlyList<string> Ids => ids;

    /// <param name="mayFall">Whether a cycle that is at this second may hold a fall.</param>
    public (Script Script, int Second) At(int subject, long unixSecond, bool mayFall)
    {
        var (cycle, second) = Math.DivRem(unixSecond + (subject * 7919L), Script.Seconds);
        var falls = mayFall && (uint)HashCode.Combine(subject, cycle) % options.Subjects < FallsACycle;
        return ((falls ? falling : calm)[subject % People], (int)second);
    }

    public void Write(ArrayBufferWriter<byte> payload, IReadOnlyList<(int Subject, long UnixSecond)> frames, bool mayFall)
    {
        payload.ResetWrittenCount();
        payload.Write(options.Json ? "{\"frames\":["u8 : "BSN\u0001"u8);
        if (!options.Json)
        {
            Script.WriteVarint(payload, (ulong)frames.Count);
        }

        for (var i = 0; i < frames.Count; i++)
        {
            var (subject, unixSecond) = frames[i];
            var (script, second) = At(subject, unixSecond, mayFall);
            if (options.Json)
            {
                script.WriteJson(payload, ids[subject], unixSecond * 1000, second);
                payload.Write(i < frames.Count - 1 ? ","u8 : "]}"u8);
            }
            else
            {
                script.WriteBinary(payload, ids[subject], unixSecond * 1000, second);
            }
        }
    }
}
