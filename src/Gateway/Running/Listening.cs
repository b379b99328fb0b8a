using BsnCloud.Domain;
using BsnCloud.Domain.Time;
using BsnCloud.Gateway.Inputs;

namespace BsnCloud.Gateway.Running;

/// <summary>A run whose frames come from live inputs.</summary>
public static class Listening
{
    private static readonly TimeSpan WatchEvery = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan LastWords = TimeSpan.FromSeconds(3);

    /// <summary>Reads the inputs until it is stopped, or until standard input ends when that is the only one.</summary>
    /// <exception cref="InputException">Standard input has ended, and some of it was skipped or rejected.</exception>
    public static async Task ListenAsync(this GatewayRun run, Func<Stream> openStandardInput, CancellationToken stop)
    {
        var inputs = run.Settings.Inputs.Select(settings => CreateInput(run, settings)).ToList();
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var reading = inputs.ConvertAll(input => Task.Run(() => input.RunAsync(openStandardInput, ending.Token), CancellationToken.None));
        try
        {
            await UntilAllIsReadAsync(run, reading, ending.Token);
            await run.CompleteAsync(stop);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            await Task.WhenAll(reading).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await SendTheRestAsync(run);
            return;
        }
        finally
        {
            await ending.CancelAsync();
            await Task.WhenAll(reading).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            inputs.ForEach(input => input.Dispose());
        }

        if (inputs.Find(input => input.Skipped > 0) is { } faulty)
        {
            throw new InputException($"{faulty.FirstFault} Pieces of input skipped: {faulty.Skipped}.");
        }
    }

    private static LiveInput CreateInput(GatewayRun run, InputSettings settings) =>
        new(settings, run.Clock, run.Problems, run.Log, dated => run.Deliver(dated.Frame, dated.OnOwnClock));

    /// <summary>A fault in any part ends the run, so that a supervisor can start it again.</summary>
    private static async Task UntilAllIsReadAsync(GatewayRun run, List<Task> reading, CancellationToken stop)
    {
        List<Task> running = [.. reading, WatchAsync(run, stop)];
        if (run.Agent is not null)
        {
            running.Add(run.Agent.Sending);
        }

        while (running.Exists(reading.Contains))
        {
            var ended = await Task.WhenAny(running);
            running.Remove(ended);
            await ended;
            if (running.Exists(reading.Contains))
            {
                var input = run.Settings.Inputs[reading.IndexOf(ended)];
                run.Problems.Raise($"silent {input.Name}", $"Nothing more can come from {input.Name}, which has ended.");
            }
        }
    }

    private static async Task WatchAsync(GatewayRun run, CancellationToken stop)
    {
        using var timer = new PeriodicTimer(WatchEvery, run.Clock.Host);
        while (await timer.WaitForNextTickAsync(stop))
        {
            run.FinishQuietSubjects();
        }
    }

    /// <summary>What does not get through in a moment stays in the spool for the next run.</summary>
    private static async Task SendTheRestAsync(GatewayRun run)
    {
        run.FinishSubjects();
        if (run.Agent is not null)
        {
            using var deadline = new Deadline(LastWords, run.Clock.Host, CancellationToken.None);
            await run.Agent.DrainAsync(deadline.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
