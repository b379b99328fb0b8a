using System.Diagnostics;
using BsnCloud.Cli;

namespace BsnCloud.Tests.Support;

public sealed record BsnResult(int ExitCode, string Output, string Error);

/// <summary>The <c>bsn</c> command.</summary>
public static class Bsn
{
    /// <summary>Runs it within this process.</summary>
    public static async Task<BsnResult> RunAsync(params string[] arguments)
    {
        using StringWriter output = new(), error = new();
        var code = await BsnCommand.RunAsync(
            arguments, TextWriter.Synchronized(output), TextWriter.Synchronized(error), TimeProvider.System);
        return new(code, output.ToString(), error.ToString());
    }

    /// <summary>For a process of its own, with its output and errors redirected.</summary>
    public static ProcessStartInfo StartInfo(params IEnumerable<string> arguments) =>
        new("dotnet", [typeof(BsnCommand).Assembly.Location, .. arguments]) { RedirectStandardOutput = true, RedirectStandardError = true };
}
