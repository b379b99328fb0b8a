using System.Buffers;
using System.Collections.Concurrent;

namespace BsnCloud.Cli.Bench;

/// <summary>
/// The gateways. Each sends once a second at its own moment, and drops what is refused, so that the load stays what was asked for.
/// </summary>
internal sealed class Load(BenchOptions options, Population people, Uri server, IReadOnlyList<string> keys)
{
    private const int BacklogSeconds = 6 * 3600;
    private const int BacklogSecondsAPayload = 20;

    private long accepted;
    private long refused;
    private long backlog;

    /// <summary>Frames that were acknowledged.</summary>
    public long Accepted => Interlocked.Read(ref accepted);

    public long Refused => Interlocked.Read(ref refused);

    public long Backlog => Interlocked.Read(ref backlog);

    /// <summary>
    /// By subject, when the frames that decide a fall were due to be sent. A generator that is late counts against the service.
    /// </summary>
    public ConcurrentQueue<(string Subject, long DueMs)> Falls { get; } = new();

    public static long NowMs => DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    public Task RunAsync(CancellationToken cancellation)
    {
        var gateways = Enumerable.Range(0, options.Subjects).Chunk(options.PerGateway).ToList();
        var first = NowMs / 1000;
        return Task.WhenAll(gateways
            .Select((subjects, index) => RunGatewayAsync(
                subjects, keys[index % keys.Count], first + (index * 7L % Math.Max(1, options.WarmUpSeconds / 2)),
                    1000 * index / gateways.Count, cancellation))
            .Append(options.Backlog ? SendBacklogAsync(gateways[0], first, cancellation) : Task.CompletedTask));
    }

    private async Task RunGatewayAsync(int[] subjects, string key, long firstSecond, int offsetMs, CancellationToken cancellation)
    {
        using var connection = new Connection(server, key);
        var (payload, frames) = (new ArrayBufferWriter<byte>(), new (int, long)[subjects.Length]);
        for (var second = firstSecond; ; second++)
        {
            var dueMs = ((second + 1) * 1000) + offsetMs;
            await Task.Delay((int)Math.Max(0, dueMs - NowMs), cancellation);
            for (var i = 0; i < subjects.Length; i++)
            {
                frames[i] = (subjects[i], second);
                if (people.At(subjects[i], second, mayFall: true) is var (script, at) && script.DecidingSecond == at
                    && second - firstSecond > 6)
                {
                    Falls.Enqueue((people.Ids[subjects[i]], dueMs));
                }
            }

            people.Write(payload, frames, mayFall: true);
            var taken = await connection.SendAsync(payload.WrittenMemory, cancellation);
            Interlocked.Add(ref taken ? ref accepted : ref refused, subjects.Length);
        }
    }

    private async Task SendBacklogAsync(int[] subjects, long untilSecond, CancellationToken cancellation)
    {
        await Task.Delay(TimeSpan.FromSeconds(options.WarmUpSeconds), cancellation);
        using var connection = new Connection(server, keys[0]);
        var payload = new ArrayBufferWriter<byte>();
        for (var from = untilSecond - BacklogSeconds; from < untilSecond; from += BacklogSecondsAPayload)
        {
            List<(int, long)> frames = [.. Enumerable.Range(0, BacklogSecondsAPayload)
                .SelectMany(second => subjects.Select(subject => (subject, from + second)))];
            people.Write(payload, frames, mayFall: false);
            while (!await connection.SendAsync(payload.WrittenMemory, cancellation))
            {
                await Task.Delay(1000, cancellation);
            }

            Interlocked.Add(ref backlog, frames.Count);
        }
    }
}
