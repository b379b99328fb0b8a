using System.CommandLine;
using BsnCloud.Gateway.Running;
using BsnCloud.Recordings;

namespace BsnCloud.Cli.Gateway;

internal static class GatewayCommand
{
    public static Command Build(TimeProvider clock)
    {
        var command = new Command("gateway", "Send a recording, or live sensors' samples, to a service; or decode them here.");
        var flags = new GatewayFlags();
        flags.AddTo(command);
        command.SetAction((parsed, cancellation) => RunAsync(flags, parsed, clock, cancellation));
        return command.WithExample(
            "bsn gateway --server http://127.0.0.1:5080 --key KEY --subject bed-12 --replay walk.csv --speed 10",
            "bsn gateway --server mqtts://bsn.example.org --key-file key --subject bed-12 --serial /dev/ttyACM0",
            "bsn gateway --subject me --stdin --decoder default",
            "bsn gateway --config /etc/bsn/gateway.json");
    }

    private static async Task RunAsync(GatewayFlags flags, ParseResult parsed, TimeProvider clock, CancellationToken cancellation)
    {
        var output = parsed.InvocationConfiguration.Output;
        var error = parsed.InvocationConfiguration.Error;
        var log = new LineLog(error, clock);
        if (flags.Replay(parsed) is { } replay)
        {
            using var recording = Recording.Open(replay.File, replay.Options);
            Describe(recording, replay.File, error);
            var settings = flags.ReplaySettings(parsed, usualMounting: recording.IsVendorFile ? "auto" : "body");
            await using var run = await GatewayRun.StartAsync(settings, output, log, clock);
            await run.ReplayAsync(recording, replay.Subject, replay.Speed, cancellation);
        }
        else
        {
            await using var run = await GatewayRun.StartAsync(flags.LiveSettings(parsed), output, log, clock);
            await run.ListenAsync(Console.OpenStandardInput, cancellation);
        }
    }

    private static void Describe(Recording recording, string file, TextWriter error)
    {
        error.WriteLine($"{file}: {recording.Description}");
        if (recording.IsVendorFile)
        {
            error.WriteLine("The axes are the device's own, so the subject's mounting on the service should be auto.");
        }
    }
}
