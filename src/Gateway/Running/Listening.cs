using BsnCloud.Domain;
using BsnCloud.Gateway.Inputs;

namespace BsnCloud.Gateway.Running;

public static class Listening
{
    private static readonly TimeSpan LastWords = TimeSpan.FromSeconds(3);

    /// <summary>Reads the inputs until it is stopped, or until standard input ends when that is the only one.</summary>
    /// <exception cref="InputException">Standard input has ended, and some of it was skipped or rejected.</exception>
    public static async Task ListenAsync(this GatewayRun run, Func<Stream> standardInput, CancellationToken stop)
    {
        var inputs = run.Settings.Inputs.Select(settings => new LiveInput(settings, run.Clock, run.Problems, run.Log, run.Deliver))
            .ToList();
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var reading = inputs.ConvertAll(input => Task.Run(() => input.RunAsync(standardInput, ending.Token), CancellationToken.None));
        List<Task> running = [.. reading, WatchAsync(run, ending.Token), .. run.Agent is null ? [] : new[] { run.Agent.Sending }];
        try
        {
            // A fault in any part ends the run, so that a supervisor can start it again.
            while (running.Exists(reading.Contains))
            {
                var ended = await Task.WhenAny(running);
                running.Remove(ended);
                await ended;
            }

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

    private static async Task WatchAsync(GatewayRun run, CancellationToken stop)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(500), run.Clock.Time);
        while (await timer.WaitForNextTickAsync(stop))
        {
            run.FinishSubjects(onlyIfQuiet: true);
        }
    }

    /// <summary>What does not get through in a moment stays in the spool for the next run.</summary>
    private static async Task SendTheRestAsync(GatewayRun run)
    {
        run.FinishSubjects();
        using var patience = new CancellationTokenSource(LastWords);
        await (run.Agent?.DrainAsync(patience.Token) ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
