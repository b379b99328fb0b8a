using System.Buffers;
using System.Collections.Concurrent;
using BsnCloud.Domain.Time;

namespace BsnCloud.Simulation.Load;

/// <param name="Due">When the frame that decides it was due to be sent. A generator that is late counts against the service.</param>
internal readonly record struct SentFall(string Subject, ReceivedTime Due);

/// <summary>
/// The gateways. Each sends once a second at its own moment, and drops what is refused, so that the load stays what was asked for.
/// </summary>
internal sealed class Gateways(BenchOptions options, Population people, Uri server, IReadOnlyList<string> keys, TimeProvider clock)
{
    /// <summary>A prime, so that neighbouring gateways join in different seconds.</summary>
    private const long JoinStride = 7;
    private const int BacklogSecondsAPayload = 20;

    private static readonly TimeSpan BacklogLength = TimeSpan.FromHours(6);
    private static readonly TimeSpan BacklogRetryAfter = TimeSpan.FromSeconds(1);

    /// <summary>A fall that is decided this soon after a gateway's first frame was not sent whole, and does not count.</summary>
    private static readonly TimeSpan FallLeadIn = TimeSpan.FromSeconds(6);

    private readonly ConcurrentQueue<SentFall> falls = new();
    private long accepted;
    private long refused;
    private long backlog;

    /// <summary>Frames that were acknowledged.</summary>
    public long Accepted => Interlocked.Read(ref accepted);

    public long Refused => Interlocked.Read(ref refused);

    public long Backlog => Interlocked.Read(ref backlog);

    public IEnumerable<SentFall> Falls => falls;

    public Task RunAsync(CancellationToken cancellation)
    {
        var subjectsOfGateway = Enumerable.Range(0, options.Subjects).Chunk(options.PerGateway).ToList();
        var thisSecond = clock.ReceivedNow().AsMeasured().FloorTo(Script.FrameLength);

        // Gateways join during the first half of the warm-up, and their moments are spread evenly over the second.
        var joinSeconds = Math.Max(1, options.WarmUpSeconds / 2);
        var running = new List<Task>();
        for (var index = 0; index < subjectsOfGateway.Count; index++)
        {
            var first = thisSecond + TimeSpan.FromSeconds(index * JoinStride % joinSeconds);
            var offset = TimeSpan.FromMilliseconds(TimeSpan.MillisecondsPerSecond * index / subjectsOfGateway.Count);
            running.Add(SendLiveAsync(subjectsOfGateway[index], keys[index], first, offset, cancellation));
        }

        if (options.Backlog)
        {
            running.Add(SendBacklogAsync(subjectsOfGateway[0], thisSecond, cancellation));
        }

        return Task.WhenAll(running);
    }

    private static List<FrameSlot> BacklogPayload(int[] subjects, MeasuredTime from)
    {
        var frames = new List<FrameSlot>(BacklogSecondsAPayload * subjects.Length);
        for (var second = 0; second < BacklogSecondsAPayload; second++)
        {
            var start = from + TimeSpan.FromSeconds(second);
            frames.AddRange(subjects.Select(subject => new FrameSlot(subject, start)));
        }

        return frames;
    }

    private IGatewayConnection ConnectionWith(string key) =>
        options.Mqtt ? new MqttConnection(server, key) : new HttpConnection(server, key);

    /// <param name="offset">How long after its end each frame is sent.</param>
    private async Task SendLiveAsync(int[] subjects, string key, MeasuredTime first, TimeSpan offset, CancellationToken cancellation)
    {
        using var connection = ConnectionWith(key);
        var payload = new ArrayBufferWriter<byte>();
        var frames = new FrameSlot[subjects.Length];
        for (var start = first; ; start += Script.FrameLength)
        {
            // The simulated devices go by this machine's clock.
            var due = new ReceivedTime(start.UnixMs) + Script.FrameLength + offset;
            await clock.DelayUntilAsync(due, cancellation);
            for (var i = 0; i < subjects.Length; i++)
            {
                frames[i] = new FrameSlot(subjects[i], start);
            }

            if (start - first > FallLeadIn)
            {
                NoteFalls(frames, due);
            }

            people.Write(payload, frames, mayFall: true);
            if (await connection.SendAsync(payload.WrittenMemory, cancellation))
            {
                Interlocked.Add(ref accepted, frames.Length);
            }
            else
            {
                Interlocked.Add(ref refused, frames.Length);
            }
        }
    }

    private void NoteFalls(FrameSlot[] frames, ReceivedTime due)
    {
        foreach (var frame in frames)
        {
            if (people.At(frame, mayFall: true).DecidesFall)
            {
                falls.Enqueue(new SentFall(people.Ids[frame.Subject], due));
            }
        }
    }

    private async Task SendBacklogAsync(int[] subjects, MeasuredTime until, CancellationToken cancellation)
    {
        await Task.Delay(options.WarmUp, clock, cancellation);
        using var connection = ConnectionWith(keys[0]);
        var payload = new ArrayBufferWriter<byte>();
        for (var from = until - BacklogLength; from < until; from += TimeSpan.FromSeconds(BacklogSecondsAPayload))
        {
            var frames = BacklogPayload(subjects, from);
            people.Write(payload, frames, mayFall: false);
            while (!await connection.SendAsync(payload.WrittenMemory, cancellation))
            {
                await Task.Delay(BacklogRetryAfter, clock, cancellation);
            }

            Interlocked.Add(ref backlog, frames.Count);
        }
    }
}
