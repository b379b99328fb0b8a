using System.Diagnostics;
using BsnCloud.Domain.Journal;
using BsnCloud.Storage.Journal;
using static System.FormattableString;

namespace BsnCloud.Cli.Bench;

internal sealed class BenchRun(BenchOptions options, TextWriter output)
{
    private const int GraceMs = 5_000;

    private readonly List<ServiceProcess> services = [];

    public async Task RunAsync(CancellationToken cancellation)
    {
        var (people, gateways) = (new Population(options), ((options.Subjects - 1) / options.PerGateway) + 1);
        await using var store = await ScratchStore.CreateAsync(options.Database, cancellation);
        var (reader, keys) = await store.FillAsync(people.Ids, gateways, cancellation);
        var roles = options is { Database: not null, Bus: not null } ? "ingest inference api" : "ingest,inference,api";
        await output.WriteLineAsync(
            Invariant($"{options.Subjects} simulated subjects on {gateways} connections, {(options.Mqtt ? "MQTT" : "HTTP")}, ")
            + Invariant(
                $"{(options.Json ? "JSON" : "binary")}, {(options.Database is null ? "SQLite" : "PostgreSQL")}, {options.Seconds} s, {Environment.ProcessorCount} cores"));
        double rate;
        try
        {
            foreach (var role in roles.Split(' '))
            {
                var configuration = new Dictionary<string, string?>
                {
                    ["Data"] = store.Folder,
                    ["Database"] = store.Connection,
                    ["Bus"] = options.Bus,
                    ["Roles"] = role,
                    ["Urls"] = "http://127.0.0.1:0",
                    ["Mqtt"] = "mqtt://127.0.0.1:0",
                    ["Log:Level"] = "Warning",
                };
                services.Add(await ServiceProcess.StartAsync(configuration, cancellation));
            }

            rate = await MeasureAsync(new Load(options, people, services[0].Urls[options.Mqtt ? 1 : 0], keys), store, reader, cancellation);
        }
        finally
        {
            services.ForEach(service => service.Dispose());
            await output.WriteAsync(string.Concat(services.Select(service => service.Log.Trim()).Where(log => log.Length > 0)
                .Select(log => $"The service logged:\n{log}\n")));
        }

        var bare = await BareInsert.MeasureAsync(
            store.Database, SameFrames(people), TimeSpan.FromSeconds(Math.Min(10, options.Seconds)), cancellation);
        await output.WriteLineAsync(
            Invariant(
                $"Bare insert    {bare:0} frames/s at {BareInsert.FramesACommit} a commit; the service ran at {100 * rate / bare:0.0}% of that"));
    }

    private IEnumerable<JournalFrame> SameFrames(Population people)
    {
        for (var unixSecond = (Load.NowMs / 1000) + 60; ; unixSecond++)
        {
            for (var subject = 0; subject < options.Subjects; subject++)
            {
                var (script, second) = people.At(subject, unixSecond, mayFall: false);
                yield return new JournalFrame(
                    subject + 1, unixSecond * 1000, (unixSecond + 1) * 1000, 0, Guid.Empty, script.Signals[second]);
            }
        }
    }

    /// <returns>Live frames acknowledged a second.</returns>
    private async Task<double> MeasureAsync(Load load, ScratchStore store, string reader, CancellationToken cancellation)
    {
        await using var listener = new Listener(services[^1].Urls[0], reader);
        await listener.StartAsync(cancellation);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var running = load.RunAsync(stop.Token);
        async Task WaitAsync(int milliseconds) => await await Task.WhenAny(running, Task.Delay(milliseconds, cancellation));
        async Task<Reading> ReadAsync() => new(
            Load.NowMs, load.Accepted, load.Refused, load.Backlog, CpuSeconds(services.Select(service => service.Process)),
                CpuSeconds([Process.GetCurrentProcess()]),
            await store.Database.SizeAsync(cancellation));

        await WaitAsync(options.WarmUpSeconds * 1000);
        var (before, peakBytes) = (await ReadAsync(), 0L);
        while (Load.NowMs - before.AtMs < options.Seconds * 1000L)
        {
            await WaitAsync(1000);
            services.ForEach(service => service.Process.Refresh());
            peakBytes = Math.Max(peakBytes, services.Sum(service => service.Process.WorkingSet64));
        }

        var after = await ReadAsync();
        await WaitAsync(GraceMs);
        await stop.CancelAsync();
        await running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        var (seconds, frames) = ((after.AtMs - before.AtMs) / 1000.0, after.Accepted - before.Accepted);
        double WorstLag(long fromMs, long toMs) =>
            listener.Lags.Where(lag => lag.AtMs >= fromMs && lag.AtMs < toMs).Select(lag => lag.Seconds).DefaultIfEmpty().Max();
        var third = (after.AtMs - before.AtMs) / 3;
        string[] lines =
        [
            Invariant(
                $"Accepted       {frames / seconds:0} frames/s, {frames * Script.ValuesAFrame / seconds / 3:0} samples/s of three axes"),
            Invariant($"Refused        {(after.Refused - before.Refused) / seconds:0} frames/s"),
            .. options.Backlog
            ? [Invariant($"Backlog        {after.Backlog - before.Backlog} frames beside those")]
            : Array.Empty<string>(),
            $"Alert latency  {Latency(load, listener, before.AtMs, after.AtMs)}",
            Invariant(
                $"Decode lag     at most {WorstLag(before.AtMs, before.AtMs + third):0.0} s in the first third, {WorstLag(after.AtMs - third, after.AtMs):0.0} s in the last"),
            Invariant(
                $"CPU            service {(after.ServiceCpu - before.ServiceCpu) / seconds:0.00} cores, load generator {(after.OwnCpu - before.OwnCpu) / seconds:0.00}"),
            Invariant($"Memory         at most {peakBytes / 1e6:0} MB in {services.Count} service processes"),
            Invariant(
                $"Stored         {(after.StoredBytes - before.StoredBytes) * 86_400.0 / Math.Max(1, frames + after.Backlog - before.Backlog) / 1e6:0.0} MB a subject-day"),
        ];
        Array.ForEach(lines, output.WriteLine);
        return frames / seconds;
    }

    private static double CpuSeconds(IEnumerable<Process> processes) => processes.Sum(process =>
    {
        process.Refresh();
        return process.TotalProcessorTime.TotalSeconds;
    });

    private static string Latency(Load load, Listener listener, long fromMs, long toMs)
    {
        const long earlyMs = 3_000;
        var received = listener.Falls.Values.ToLookup(fall => fall.Subject, fall => fall.ReceivedMs);
        var falls = load.Falls.Where(fall => fall.DueMs >= fromMs && fall.DueMs < toMs).ToList();
        var delays = falls.SelectMany(fall => received[fall.Subject].Select(atMs => atMs - fall.DueMs)
            .Where(ms => ms is > -earlyMs and < Script.Seconds * 500).Order().Take(1))
            .Order()
            .ToList();
        long Quantile(double share) => delays[(int)Math.Ceiling(share * delays.Count) - 1];
        return Invariant(
            $"{(delays.Count == 0 ? "" : Invariant($"p50 {Quantile(0.5)} ms, p99 {Quantile(0.99)} ms, worst {delays[^1]} ms; "))}{delays.Count} of {falls.Count} falls alerted");
    }

    private sealed record Reading(long AtMs, long Accepted, long Refused, long Backlog, double ServiceCpu, double OwnCpu, long StoredBytes);
}
