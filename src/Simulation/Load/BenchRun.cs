using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Time;
using BsnCloud.Storage.Journal;

namespace BsnCloud.Simulation.Load;

/// <summary>Starts a service on a scratch store, loads it, and reports how it held up.</summary>
/// <param name="program">The path of the assembly that is the <c>bsn</c> command.</param>
public sealed class BenchRun(BenchOptions options, string program, TextWriter output, TimeProvider clock)
{
    private const int MostBareInsertSeconds = 10;

    private readonly BenchReport report = new(options, output);

    public async Task RunAsync(CancellationToken cancellation)
    {
        var people = new Population(options);
        await using var store = await ScratchStore.CreateAsync(options.Database, clock, cancellation);
        var keys = await store.FillAsync(people.Ids, options.GatewayCount, cancellation);
        report.WriteHeading();

        var measured = await MeasureServiceAsync(people, store, keys, cancellation);

        var duration = TimeSpan.FromSeconds(Math.Min(MostBareInsertSeconds, options.Seconds));
        var bareRate = await BareInsert.MeasureAsync(store.Database, SameFrames(people), duration, cancellation);
        report.WriteBareInsert(bareRate, measured);
    }

    private async Task<Measurement> MeasureServiceAsync(
        Population people, ScratchStore store, BenchKeys keys, CancellationToken cancellation)
    {
        var services = new List<ServiceProcess>();
        try
        {
            foreach (var roles in RolesOfEachProcess())
            {
                services.Add(await ServiceProcess.StartAsync(program, ConfigurationOf(store, roles), cancellation));
            }

            var ingest = services[0];
            var api = services[^1];
            var gateways = new Gateways(options, people, options.Mqtt ? ingest.MqttUrl : ingest.HttpUrl, keys.Gateways, clock);
            await using var listener = new HubListener(api.HttpUrl, keys.Reader, clock);
            await listener.StartAsync(cancellation);

            var meter = new BenchMeter(options, gateways, listener, services, store.Database, clock);
            var measured = await meter.MeasureAsync(cancellation);
            report.Write(measured);
            return measured;
        }
        finally
        {
            services.ForEach(service => service.Dispose());
            services.ForEach(service => report.WriteLog(service.Log));
        }
    }

    /// <summary>Ingest is in the first process, and the API in the last.</summary>
    private string[] RolesOfEachProcess()
    {
        var canSplit = options.Database is not null && options.Bus is not null;
        return canSplit ? ["ingest", "inference", "api"] : ["ingest,inference,api"];
    }

    private Dictionary<string, string?> ConfigurationOf(ScratchStore store, string roles) => new()
    {
        ["Data"] = store.Folder,
        ["Database"] = store.Connection,
        ["Bus"] = options.Bus,
        ["Roles"] = roles,
        ["Urls"] = "http://127.0.0.1:0",
        ["Mqtt"] = "mqtt://127.0.0.1:0",
        ["Log:Level"] = "Warning",
    };

    /// <summary>Frames like the load's, without end. They begin a minute ahead, clear of those that are stored.</summary>
    private IEnumerable<JournalFrame> SameFrames(Population people)
    {
        var first = clock.ReceivedNow().AsMeasured().FloorTo(Script.FrameLength) + TimeSpan.FromMinutes(1);
        for (var start = first; ; start += Script.FrameLength)
        {
            for (var subject = 0; subject < options.Subjects; subject++)
            {
                var (script, second) = people.At(new FrameSlot(subject, start), mayFall: false);
                var subjectKey = subject + 1;
                yield return new JournalFrame(subjectKey, start, start + Script.FrameLength, Part: 0, Guid.Empty, script.Signals[second]);
            }
        }
    }
}
