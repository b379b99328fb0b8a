using System.CommandLine;
using BsnCloud.Domain;

namespace BsnCloud.Cli.Bench;

internal sealed record BenchOptions(int Subjects, int Seconds, int WarmUpSeconds, int PerGateway, bool Mqtt, bool Json, bool Backlog,
    string? Database, string? Bus);

internal static class BenchCommand
{
    public static Command Build()
    {
        Option<int> Number(string name, string description, int usual) =>
            new(name) { Description = description, DefaultValueFactory = _ => usual };
        var subjects = Number("--subjects", "Simulated people, each with three nodes at 50 Hz and a frame a second.", 1000);
        var seconds = Number("--seconds", "How long to measure.", 60);
        var warmUp = Number("--warm-up", "Seconds of rising load before that.", 20);
        var perGateway = Number("--per-gateway", "Subjects on each connection.", 25);
        var transport = new Option<string>("--transport") { DefaultValueFactory = _ => "http" }.AcceptOnlyFromAmong("http", "mqtt");
        var encoding = new Option<string>("--encoding") { DefaultValueFactory = _ => "binary" }.AcceptOnlyFromAmong("binary", "json");
        var backlog = new Option<bool>("--backlog") { Description = "One gateway also uploads six hours of backlog." };
        var database = new Option<string>(
            "--database")
        { Description = "A PostgreSQL server, on which a scratch database is made and dropped.", HelpName = "CONNECTION" };
        var bus = new Option<string>(
            "--bus")
        { Description = "RabbitMQ. With --database, each role then runs as its own process.", HelpName = "URL" };
        var command = new Command("bench", "Start a service on loopback, load it over the network, and report how it holds up.")
        {
            subjects, seconds, warmUp, perGateway, transport, encoding, backlog, database, bus,
        };
        command.SetAction((parsed, cancellation) =>
        {
            var options = new BenchOptions(
                parsed.GetValue(subjects),
                parsed.GetValue(seconds),
                parsed.GetValue(warmUp),
                parsed.GetValue(perGateway),
                parsed.GetValue(transport) == "mqtt",
                parsed.GetValue(encoding) == "json",
                parsed.GetValue(backlog),
                parsed.GetValue(database),
                parsed.GetValue(bus));
            return options is { Subjects: > 0 and <= 1_000_000, Seconds: > 0, WarmUpSeconds: >= 0, PerGateway: > 0 }
                ? new BenchRun(options, parsed.InvocationConfiguration.Output).RunAsync(cancellation)
                : throw new InputException(
                    "--subjects (at most a million), --seconds and --per-gateway must be above zero, and --warm-up not below.");
        });
        return command.WithExample(
            "bsn bench --subjects 10000 --seconds 300", "bsn bench --database postgres://bsn@localhost/postgres --bus amqp://localhost/");
    }
}
