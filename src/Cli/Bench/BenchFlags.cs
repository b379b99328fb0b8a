using System.CommandLine;
using BsnCloud.Domain;
using BsnCloud.Simulation.Load;

namespace BsnCloud.Cli.Bench;

internal sealed class BenchFlags
{
    private const int MostSubjects = 1_000_000;

    private readonly Option<int> subjects =
        DefaultedFlag.Of("--subjects", "Simulated people, each with three nodes at 50 Hz and a frame a second.", 1000);

    private readonly Option<int> seconds = DefaultedFlag.Of("--seconds", "How long to measure.", 60);
    private readonly Option<int> warmUp = DefaultedFlag.Of("--warm-up", "Seconds of rising load before that.", 20);
    private readonly Option<int> perGateway = DefaultedFlag.Of("--per-gateway", "Subjects on each connection.", 25);
    private readonly Option<string> transport = DefaultedFlag.Choice("--transport", "http", "mqtt");
    private readonly Option<string> encoding = DefaultedFlag.Choice("--encoding", "binary", "json");
    private readonly Option<bool> backlog = new("--backlog") { Description = "One gateway also uploads six hours of backlog." };

    private readonly Option<string> database = new("--database")
    {
        Description = "A PostgreSQL server, on which a scratch database is made and dropped.",
        HelpName = "CONNECTION",
    };

    private readonly Option<string> bus = new("--bus")
    {
        Description = "RabbitMQ. With --database, each role then runs as its own process.",
        HelpName = "URL",
    };

    public BenchFlags(Command command)
    {
        Option[] all = [subjects, seconds, warmUp, perGateway, transport, encoding, backlog, database, bus];
        Array.ForEach(all, command.Options.Add);
    }

    public BenchOptions Options(ParseResult parsed)
    {
        var options = new BenchOptions(
            parsed.GetValue(subjects),
            parsed.GetValue(seconds),
            parsed.GetValue(warmUp),
            parsed.GetValue(perGateway),
            Mqtt: parsed.GetValue(transport) == "mqtt",
            Json: parsed.GetValue(encoding) == "json",
            parsed.GetValue(backlog),
            parsed.GetValue(database),
            parsed.GetValue(bus));
        if (options is not { Subjects: > 0 and <= MostSubjects, Seconds: > 0, WarmUpSeconds: >= 0, PerGateway: > 0 })
        {
            throw new InputException(
                "--subjects (at most a million), --seconds and --per-gateway must be above zero, and --warm-up not below.");
        }

        return options;
    }
}
