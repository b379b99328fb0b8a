using System.CommandLine;
using BsnCloud.Domain;

namespace BsnCloud.Cli;

internal static class BsnCommand
{
    public static RootCommand Build() => new("Posture and fall monitoring from body-worn accelerometers. Not a certified medical device.")
    {
        Demo.DemoCommand.Build(),
        Serve.ServeCommand.Build(),
        Admin.AdminCommand.Build(),
        Gateway.GatewayCommand.Build(),
        new Decode.DecodeCommand().Build(),
        Decode.EvalCommand.Build(),
        PlanCommand.Build(),
        Bench.BenchCommand.Build(),
    };

    public static async Task<int> RunAsync(string[] args, TextWriter output, TextWriter error, CancellationToken cancellation = default)
    {
        var invocation = new InvocationConfiguration
        {
            Output = output,
            Error = error,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = TimeSpan.FromSeconds(30),
        };

        try
        {
            return await Build().Parse(args).InvokeAsync(invocation, cancellation);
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
}
