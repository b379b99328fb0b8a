using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;

namespace BsnCloud.Gateway.Uplinks;

/// <summary>
/// Replaces a connection that has died without a word. Silence does not tell a dead connection from a slow one, so a silent exchange
/// goes on while a new connection tries the same, and the first to answer is kept. The service takes a repeat as a duplicate.
/// </summary>
/// <param name="patience">For one exchange, over all of its connections. Endless patience never suspects a connection.</param>
/// <param name="onReplaced">Told when a new connection has answered before the old one.</param>
internal sealed class WatchedUplink(Func<IUplink> connect, TimeSpan patience, TimeProvider clock, Action onReplaced) : IDisposable
{
    /// <summary>The first, which may only be slow, and the two newest.</summary>
    private const int MostConnections = 3;

    /// <summary>A payload gets the time that it takes at this speed before a copy of it competes for the link.</summary>
    private const double SlowLinkBytesPerSecond = 4 << 10;

    /// <summary>Leaves time for a second try within the ten seconds that a fall may be late.</summary>
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(3);

    private IUplink? kept;

    /// <param name="canBeSmaller">Silence then fails the exchange, because a smaller batch does better on a dead link and a slow one.</param>
    public Task<IngestReceipt> SendAsync(byte[] payload, bool canBeSmaller, CancellationToken cancellation)
    {
        var transfer = canBeSmaller ? TimeSpan.Zero : TimeSpan.FromSeconds(payload.Length / SlowLinkBytesPerSecond);
        return ExchangeAsync((uplink, end) => uplink.SendAsync(payload, end), LongestSilence + transfer, !canBeSmaller, cancellation);
    }

    /// <inheritdoc cref="IUplink.ReportAsync"/>
    public Task<ReceivedTime?> ReportAsync(GatewayHealth health, CancellationToken cancellation) =>
        ExchangeAsync((uplink, end) => uplink.ReportAsync(health, end), LongestSilence, repeats: true, cancellation);

    public void Dispose() => kept?.Dispose();

    private static UplinkException NoAnswerWithin(TimeSpan time) =>
        new(Fault.Silent, $"The server did not answer within {time.TotalSeconds:0} s.");

    private async Task<T> ExchangeAsync<T>(
        Func<IUplink, CancellationToken, Task<T>> exchange, TimeSpan silence, bool repeats, CancellationToken cancellation)
    {
        using var deadline = new Deadline(patience, clock, cancellation);
        List<Attempt<T>> attempts = [new(kept ?? connect(), exchange, clock.ElapsedNow())];
        kept = null;
        try
        {
            while (true)
            {
                if (await UntilAnswerOrSilenceAsync(attempts, silence, deadline.Token) is { } answered)
                {
                    return await KeepAsync(answered, attempts);
                }

                if (!repeats)
                {
                    throw NoAnswerWithin(silence);
                }

                if (attempts.Count == MostConnections)
                {
                    await attempts[1].AbandonAsync();
                    attempts.RemoveAt(1);
                }

                attempts.Add(new Attempt<T>(connect(), exchange, clock.ElapsedNow()));
            }
        }
        catch (OperationCanceledException) when (deadline.Token.IsCancellationRequested && !cancellation.IsCancellationRequested)
        {
            throw NoAnswerWithin(patience);
        }
        finally
        {
            await Task.WhenAll(attempts.Select(attempt => attempt.AbandonAsync()));
        }
    }

    /// <returns>Null when no connection has shown life for the given time.</returns>
    private async Task<Attempt<T>?> UntilAnswerOrSilenceAsync<T>(List<Attempt<T>> attempts, TimeSpan silence, CancellationToken deadline)
    {
        Task anyAnswer = Task.WhenAny(attempts.Select(attempt => attempt.Answer));
        while (true)
        {
            if (attempts.Find(attempt => attempt.Answer.IsCompleted) is { } answered)
            {
                return answered;
            }

            deadline.ThrowIfCancellationRequested();
            var wait = Timeout.InfiniteTimeSpan;
            if (patience != Timeout.InfiniteTimeSpan)
            {
                wait = attempts.Max(attempt => attempt.SilentSince) + silence - clock.ElapsedNow();
                if (wait < TimeSpan.FromMilliseconds(1))
                {
                    return null;
                }
            }

            await anyAnswer.WaitAsync(wait, clock, deadline).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task<T> KeepAsync<T>(Attempt<T> answered, List<Attempt<T>> attempts)
    {
        var isNew = answered != attempts[0];
        attempts.Remove(answered);
        kept = answered.Uplink;
        answered.Dispose();
        var answer = await answered.Answer;
        if (isNew)
        {
            onReplaced();
        }

        return answer;
    }

    /// <summary>An exchange under way on one connection.</summary>
    private sealed class Attempt<T>(IUplink uplink, Func<IUplink, CancellationToken, Task<T>> exchange, ElapsedTime startedAt) : IDisposable
    {
        private readonly CancellationTokenSource end = new();

        public IUplink Uplink => uplink;

        /// <summary>The exchange starts when this is first read.</summary>
        public Task<T> Answer => field ??= exchange(uplink, end.Token);

        public ElapsedTime SilentSince => uplink.HeardAt is { } heardAt && heardAt > startedAt ? heardAt : startedAt;

        public async Task AbandonAsync()
        {
            await end.CancelAsync();
            await ((Task)Answer).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            uplink.Dispose();
            Dispose();
        }

        public void Dispose() => end.Dispose();
    }
}
