using System.CommandLine;
using BsnCloud.Gateway.Running;
using BsnCloud.Recordings;

namespace BsnCloud.Cli.Gateway;

internal static class GatewayCommand
{
    public static Command Build()
    {
        var command = new Command("gateway", "Send a recording, or live sensors' samples, to a service; or decode them here.");
        var flags = new GatewayFlags(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var (output, error) = (parsed.InvocationConfiguration.Output, parsed.InvocationConfiguration.Error);
            var replay = flags.Replay(parsed);
            using var recording = replay is { } given ? OpenToReplay(given.File, given.Options, error) : null;
            var settings = flags.Settings(parsed, recording?.IsVendorFile == true ? "auto" : "body");
            await using var run = await GatewayRun.StartAsync(settings, output, new LineLog(error), TimeProvider.System);
            await (replay is var (_, _, subject, speed)
                ? run.ReplayAsync(recording!, subject, speed, cancellation)
                : run.ListenAsync(Console.OpenStandardInput, cancellation));
        });
        return command.WithExample(
            "bsn gateway --server http://127.0.0.1:5080 --key KEY --subject bed-12 --replay walk.csv --speed 10",
            "bsn gateway --server mqtts://bsn.example.org --key-file key --subject bed-12 --serial /dev/ttyACM0",
            "bsn gateway --subject me --stdin --decoder default",
            "bsn gateway --config /etc/bsn/gateway.json");
    }

    private static Recording OpenToReplay(string file, RecordingOptions options, TextWriter error)
    {
        var recording = Recording.Open(file, options);
        error.WriteLine($"{file}: {recording.Description}");
        if (recording.IsVendorFile)
        {
            error.WriteLine("The axes are the device's own, so the subject's mounting on the service should be auto.");
        }

        return recording;
    }
}
