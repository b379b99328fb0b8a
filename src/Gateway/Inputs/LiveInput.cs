using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using BsnCloud.Gateway.Agent;
using BsnCloud.Gateway.Inputs.Formats;
using BsnCloud.Gateway.Inputs.Sources;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Gateway.Inputs;

/// <summary>Runs one source through its format, and says what it had to skip. <see cref="InputCatalog"/> has the kinds of both.</summary>
internal sealed partial class LiveInput : IDisposable
{
    private static readonly TimeSpan WatchEvery = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan FlushAfter = TimeSpan.FromMilliseconds(700);
    private static readonly TimeSpan ComplainAfter = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan MostAhead = TimeSpan.FromSeconds(3);

    /// <summary>The source and the watch for silence take turns at the format.</summary>
    private readonly SemaphoreSlim turn = new(1);
    private readonly Harvest harvest = new();
    private readonly InputSettings settings;
    private readonly SteadyClock clock;
    private readonly Problems problems;
    private readonly ILogger log;
    private readonly Action<DatedFrame> deliver;
    private IStreamFormat format;
    private ElapsedTime heardAt;

    public LiveInput(InputSettings settings, SteadyClock clock, Problems problems, ILogger log, Action<DatedFrame> deliver)
    {
        this.settings = settings;
        this.clock = clock;
        this.problems = problems;
        this.log = log;
        this.deliver = deliver;
        format = NewFormat();
        heardAt = clock.Host.ElapsedNow();
    }

    public long Skipped { get; private set; }

    public string? FirstFault { get; private set; }

    /// <summary>Ends at the end of standard input; any other source is opened again for as long as it takes.</summary>
    public async Task RunAsync(Func<Stream> openStandardInput, CancellationToken stop)
    {
        var source = InputCatalog.SourceOf(settings, new SourceHost(problems, clock.Host, openStandardInput));
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var watching = WatchAsync(ended.Token);
        try
        {
            await source.RunAsync(bytes => InTurnAsync(() => Hear(bytes.Span, source.DeliversMessages), stop), stop);

            // An empty message ends a last line that has no line break.
            await InTurnAsync(() => Hear([], isMessage: true), stop);
        }
        finally
        {
            await ended.CancelAsync();
            await watching.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await InTurnAsync(() => format.Flush(), stop);
        }
    }

    public void Dispose() => turn.Dispose();

    [LoggerMessage(EventId = 710, Level = LogLevel.Information, Message = "{Input}: {Found}")]
    private static partial void Detected(ILogger log, string input, string found);

    private IStreamFormat NewFormat() => InputCatalog.FormatOf(settings, () => clock.WallClockStep, harvest);

    private void Hear(ReadOnlySpan<byte> bytes, bool isMessage)
    {
        heardAt = clock.Host.ElapsedNow();
        if (isMessage)
        {
            format.FeedMessage(bytes, clock.Now);
        }
        else
        {
            format.Feed(bytes, clock.Now);
        }
    }

    private async Task WatchAsync(CancellationToken stop)
    {
        using var timer = new PeriodicTimer(WatchEvery, clock.Host);
        while (await timer.WaitForNextTickAsync(stop))
        {
            await InTurnAsync(NoticeSilence, stop);
        }
    }

    private void NoticeSilence()
    {
        var silence = clock.Host.ElapsedNow() - heardAt;
        if (silence > FlushAfter)
        {
            format.Flush();
        }

        var topic = $"silent {settings.Name}";
        if (silence > ComplainAfter)
        {
            problems.Raise(topic, $"Nothing has come from {settings.Name} for {(long)silence.TotalMinutes} min.");
        }
        else
        {
            problems.Clear(topic, $"Data is coming from {settings.Name} again.");
        }
    }

    /// <summary>Does some work on the format, and passes on what that has yielded.</summary>
    private async Task InTurnAsync(Action work, CancellationToken stop)
    {
        await turn.WaitAsync(CancellationToken.None);
        try
        {
            WorkOrStartAnew(work);
            TellNotesAndFaults();
            await DeliverFramesAsync(stop);
        }
        finally
        {
            harvest.Frames.Clear();
            turn.Release();
        }
    }

    /// <summary>An exception must not reach the source or the watch, where it would end the input or go unseen.</summary>
    private void WorkOrStartAnew(Action work)
    {
        try
        {
            work();
        }
        catch (Exception failure)
        {
            TellFailure("reading", failure);
            format = NewFormat();
        }
    }

    private void DeliverOrTell(DatedFrame dated)
    {
        try
        {
            deliver(dated);
        }
        catch (Exception failure)
        {
            TellFailure("passing on a frame", failure);
        }
    }

    private void TellFailure(string doing, Exception failure)
    {
        var text = $"{settings.Name}: {doing} has failed with {failure.GetType().Name}: {failure.Message}";
        Skipped++;
        FirstFault ??= Problems.Printable(text);
        problems.Raise($"failed {settings.Name}", text, TimeSpan.FromMinutes(10), LogLevel.Error);
    }

    private async Task DeliverFramesAsync(CancellationToken stop)
    {
        var canHoldBack = settings.CanWait && !settings.LocalClock;
        foreach (var dated in harvest.Frames)
        {
            var isAhead = dated.OnOwnClock && dated.Frame.End > clock.Now.AsMeasured() + MostAhead;
            if (isAhead && canHoldBack)
            {
                await HoldBackAsync(dated.Frame, stop);
                if (stop.IsCancellationRequested)
                {
                    return;
                }
            }
            else if (isAhead)
            {
                var text = $"The samples of {settings.Name} run ahead of the clock. Check the rate.";
                problems.Raise($"ahead {settings.Name}", text, TimeSpan.FromMinutes(1));
            }

            DeliverOrTell(dated);
        }
    }

    /// <summary>Holds a piped file back to real time. The wait does not count as silence.</summary>
    private async Task HoldBackAsync(Frame frame, CancellationToken stop)
    {
        await clock.UntilAsync(frame.End - MostAhead, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        heardAt = clock.Host.ElapsedNow();
    }

    private void TellNotesAndFaults()
    {
        var name = settings.Name;
        foreach (var note in harvest.Notes.Select(Problems.Printable))
        {
            Detected(log, name, note);
        }

        foreach (var text in harvest.Warnings.Select(warning => $"{name}: {warning}"))
        {
            problems.Raise(topic: text, text, TimeSpan.FromHours(1));
        }

        if (harvest.Faults is [var fault, ..])
        {
            Skipped += harvest.Faults.Count;
            FirstFault ??= Problems.Printable($"{name}, {fault}");
            problems.Raise($"skipped {name}", $"Skipped input ({Skipped} so far) from {name}, {fault}", TimeSpan.FromMinutes(10));
        }

        harvest.Notes.Clear();
        harvest.Warnings.Clear();
        harvest.Faults.Clear();
    }
}
