using Spectre.Console;

namespace BsnCloud.Cli;

internal static class ProgressBar
{
    private static readonly TimeSpan ShownAfter = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan RedrawnEvery = TimeSpan.FromMilliseconds(100);

    /// <summary>
    /// Runs the work, which reports the share that is done. A bar shows only on a terminal, and only if the work takes a while.
    /// </summary>
    public static void Run(TextWriter error, string title, Action<Action<double>> work)
    {
        var isTerminal = error == Console.Error && !Console.IsErrorRedirected;
        if (!isTerminal)
        {
            work(_ => { });
            return;
        }

        var share = 0.0;
        var running = Task.Run(() => work(done => share = done));
        if (!EndsWithin(running, ShownAfter))
        {
            ShowUntilEnd(running, error, title, () => share);
        }

        running.GetAwaiter().GetResult();
    }

    /// <summary>Unlike <see cref="Task.Wait(TimeSpan)"/>, it does not throw the task's failure.</summary>
    private static bool EndsWithin(Task running, TimeSpan time) => Task.WaitAny([running], time) >= 0;

    private static void ShowUntilEnd(Task running, TextWriter error, string title, Func<double> share)
    {
        var settings = new AnsiConsoleSettings { Out = new AnsiConsoleOutput(error), Interactive = InteractionSupport.Yes };
        AnsiConsole.Create(settings).Progress().AutoClear(true).Start(context =>
        {
            var bar = context.AddTask(Markup.Escape(title));
            while (!EndsWithin(running, RedrawnEvery))
            {
                bar.Value = bar.MaxValue * share();
            }
        });
    }
}
