using System.CommandLine;
using BsnCloud.Simulation.Load;

namespace BsnCloud.Cli.Bench;

internal static class BenchCommand
{
    public static Command Build(TimeProvider clock)
    {
        var command = new Command("bench", "Start a service on loopback, load it over the network, and report how it holds up.");
        var flags = new BenchFlags(command);
        command.SetAction((parsed, cancellation) =>
        {
            var run = new BenchRun(flags.Options(parsed), BsnCommand.AssemblyPath, parsed.InvocationConfiguration.Output, clock);
            return run.RunAsync(cancellation);
        });
        return command.WithExample(
            "bsn bench --subjects 10000 --seconds 300",
            "bsn bench --database postgres://bsn@localhost/postgres --bus amqp://localhost/");
    }
}
