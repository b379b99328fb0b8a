using System.CommandLine;
using BsnCloud.Domain;

namespace BsnCloud.Cli;

internal static class BsnCommand
{
    private const string Description = "Posture and fall monitoring from body-worn accelerometers. Not a certified medical device.";
    private const int FailedCode = 1;

    /// <summary>What a shell reports for a program that Ctrl+C ended.</summary>
    private const int InterruptedCode = 130;

    /// <summary>After a signal. It is longer than the service takes to stop.</summary>
    private static readonly TimeSpan EndWithin = TimeSpan.FromSeconds(30);

    /// <summary>What <c>dotnet</c> takes to run this program in another process.</summary>
    public static string AssemblyPath => typeof(BsnCommand).Assembly.Location;

    public static RootCommand Build(TimeProvider clock) => new(Description)
    {
        Demo.DemoCommand.Build(clock),
        Serve.ServeCommand.Build(clock),
        Admin.AdminCommand.Build(clock),
        Gateway.GatewayCommand.Build(clock),
        new Decode.DecodeCommand().Build(),
        Decode.EvalCommand.Build(),
        PlanCommand.Build(),
        Bench.BenchCommand.Build(clock),
    };

    public static async Task<int> RunAsync(
        string[] args, TextWriter output, TextWriter error, TimeProvider clock, CancellationToken cancellation = default)
    {
        var invocation = new InvocationConfiguration
        {
            Output = output,
            Error = error,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = EndWithin,
        };

        try
        {
            return await Build(clock).Parse(args).InvokeAsync(invocation, cancellation);
        }
        catch (Exception failure) when (failure is InputException or IOException or UnauthorizedAccessException)
        {
            await error.WriteLineAsync($"bsn: {failure.Message}");
            return FailedCode;
        }
        catch (OperationCanceledException)
        {
            return InterruptedCode;
        }
    }
}
