using System.CommandLine;
using BsnCloud.Domain;

namespace BsnCloud.Cli;

internal static partial class BsnCommand
{
    public static async Task<int> RunAsync(string[] args, TextWriter output, TextWriter error, CancellationToken cancellation = default)
    {
        var root = new RootCommand("Posture and fall monitoring from body-worn accelerometers. Not a certified medical device.");
        root.Subcommands.Add(Demo.DemoCommand.Build());
        root.Subcommands.Add(Serve.ServeCommand.Build());
        AddAdmin(root);
        AddGateway(root);
        root.Subcommands.Add(new Decode.DecodeCommand().Build());
        root.Subcommands.Add(Decode.EvalCommand.Build());
        root.Subcommands.Add(PlanCommand.Build());
        AddBench(root);

        var invocation = new InvocationConfiguration
        {
            Output = output,
            Error = error,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = TimeSpan.FromSeconds(30),
        };

        try
        {
            return await root.Parse(args).InvokeAsync(invocation, cancellation);
        }
        catch (Exception failure) when (failure is InputException or IOException or UnauthorizedAccessException)
        {
            await error.WriteLineAsync($"bsn: {failure.Message}");
            return 1;
        }
        catch (OperationCanceledException)
        {
            return 130;
        }
    }

    static partial void AddAdmin(RootCommand root);
    static partial void AddGateway(RootCommand root);
    static partial void AddBench(RootCommand root);
}
