using Spectre.Console;

namespace BsnCloud.Cli;

internal static class ProgressBar
{
    private static readonly TimeSpan ShownAfter = TimeSpan.FromMilliseconds(500);

    /// <summary>
    /// Runs the work, which reports the share that is done. A bar shows only on a terminal, and only if the work takes a while.
    /// </summary>
    public static void Run(TextWriter error, string title, Action<Action<double>> work)
    {
        if (error != Console.Error || Console.IsErrorRedirected)
        {
            work(_ => { });
            return;
        }

        var share = 0.0;
        var running = Task.Run(() => work(done => share = done));
        if (Task.WaitAny([running], ShownAfter) < 0)
        {
            var terminal = AnsiConsole.Create(
                new AnsiConsoleSettings { Out = new AnsiConsoleOutput(error), Interactive = InteractionSupport.Yes });
            terminal.Progress().AutoClear(true).Start(context =>
            {
                for (var bar = context.AddTask(Markup.Escape(title)); Task.WaitAny([running], 100) < 0;)
                {
                    bar.Value = 100 * share;
                }
            });
        }

        running.GetAwaiter().GetResult();
    }
}
