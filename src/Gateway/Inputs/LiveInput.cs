using BsnCloud.Domain.Frames;
using BsnCloud.Gateway.Agent;
using BsnCloud.Gateway.Inputs.Text;
using BsnCloud.Gateway.Inputs.Wimoca;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Gateway.Inputs;

/// <summary>Runs one source through its format, and says what it had to skip.</summary>
internal sealed partial class LiveInput(
    InputSettings settings, SteadyClock clock, Problems problems, ILogger log, Action<Frame, bool> deliver) : IDisposable
{
    private const long QuietMs = 700;
    private const long SilentMs = 60_000;
    private const long MostAheadMs = 3000;

    private readonly SemaphoreSlim turn = new(1);
    private readonly Harvest harvest = new();
    private IStreamFormat format = null!;
    private long heardMs = clock.NowMs;

    public long Skipped { get; private set; }

    public string? FirstFault { get; private set; }

    public static IStreamFormat FormatOf(InputSettings input, Func<long> systemStepMs, Harvest harvest) => input.Format switch
    {
        InputSettings.WimocaBody => new BodyMessages(input, harvest),
        InputSettings.WimocaBackbone => new BackboneMessages(input, harvest),
        _ => new TextFormat(input, systemStepMs, harvest),
    };

    /// <summary>Ends at the end of standard input; any other source is opened again for as long as it takes.</summary>
    public async Task RunAsync(Func<Stream> standardInput, CancellationToken stop)
    {
        format = FormatOf(settings, () => clock.SystemStepMs, harvest);
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var watching = WatchAsync(ended.Token);
        Task FeedAsync(ReadOnlyMemory<byte> bytes) => InTurnAsync(() => format.Feed(bytes.Span, heardMs = clock.NowMs), stop);
        Task FeedMessageAsync(ReadOnlyMemory<byte> bytes) => InTurnAsync(() => format.FeedMessage(bytes.Span, heardMs = clock.NowMs), stop);
        try
        {
            await (settings.Serial is not null ? SerialSource.RunAsync(settings, FeedAsync, problems, stop)
                : settings.Broker is not null ? BrokerSource.RunAsync(settings, FeedMessageAsync, problems, stop)
                : ReadToEndAsync(standardInput(), FeedAsync, stop));
            await FeedMessageAsync(default);
        }
        finally
        {
            await ended.CancelAsync();
            await watching.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await InTurnAsync(format.Flush, stop);
        }
    }

    public void Dispose() => turn.Dispose();

    private static async Task ReadToEndAsync(Stream stream, Func<ReadOnlyMemory<byte>, Task> feed, CancellationToken stop)
    {
        // A read of the console cannot be cancelled, only abandoned.
        var buffer = new byte[16 << 10];
        while (await stream.ReadAsync(buffer, stop).AsTask().WaitAsync(stop) is var count and > 0)
        {
            await feed(buffer.AsMemory(0, count));
        }
    }

    [LoggerMessage(EventId = 710, Level = LogLevel.Information, Message = "{Input}: {Found}")]
    private static partial void Detected(ILogger log, string input, string found);

    private async Task WatchAsync(CancellationToken stop)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(250), clock.Time);
        while (await timer.WaitForNextTickAsync(stop))
        {
            await InTurnAsync(FlushIfQuiet, stop);
        }
    }

    private void FlushIfQuiet()
    {
        var quietMs = clock.NowMs - heardMs;
        if (quietMs > QuietMs)
        {
            format.Flush();
        }

        if (quietMs > SilentMs)
        {
            problems.Raise($"silent {settings.Name}", $"Nothing has come from {settings.Name} for {quietMs / 60_000} min.");
        }
        else
        {
            problems.Clear($"silent {settings.Name}", $"Data is coming from {settings.Name} again.");
        }
    }

    private async Task InTurnAsync(Action work, CancellationToken stop)
    {
        await turn.WaitAsync(CancellationToken.None);
        try
        {
            work();
            Tell();
            foreach (var (frame, onOwnClock) in harvest.Frames)
            {
                if (onOwnClock && frame.EndMs > clock.NowMs + MostAheadMs && !await CatchUpAsync(frame, stop))
                {
                    break;
                }

                deliver(frame, onOwnClock);
            }
        }
        finally
        {
            harvest.Frames.Clear();
            turn.Release();
        }
    }

    /// <summary>Holds a piped file back to real time; a device cannot be held back. False when the gateway stops meanwhile.</summary>
    private async Task<bool> CatchUpAsync(Frame frame, CancellationToken stop)
    {
        if (!settings.Stdin || settings.LocalClock)
        {
            problems.Raise(
                $"ahead {settings.Name}",
                $"The samples of {settings.Name} run ahead of the clock. Check the rate.",
                TimeSpan.FromMinutes(1));
            return true;
        }

        await clock.UntilAsync(frame.EndMs - MostAheadMs, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        heardMs = clock.NowMs;
        return !stop.IsCancellationRequested;
    }

    private void Tell()
    {
        var name = settings.Name;
        harvest.Notes.ConvertAll(Problems.Printable).ForEach(note => Detected(log, name, note));
        if (harvest.Faults is [var fault, ..])
        {
            Skipped += harvest.Faults.Count;
            FirstFault ??= Problems.Printable($"{name}, {fault}");
            problems.Raise($"skipped {name}", $"Skipped input ({Skipped} so far) from {name}, {fault}", TimeSpan.FromMinutes(10));
        }

        harvest.Notes.Clear();
        harvest.Faults.Clear();
    }
}
