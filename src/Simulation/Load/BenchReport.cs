using BsnCloud.Storage.Journal;
using static System.FormattableString;

namespace BsnCloud.Simulation.Load;

/// <summary>The text of a run.</summary>
internal sealed class BenchReport(BenchOptions options, TextWriter output)
{
    private const double BytesAMegabyte = 1e6;

    public void WriteHeading()
    {
        var transport = options.Mqtt ? "MQTT" : "HTTP";
        var encoding = options.Json ? "JSON" : "binary";
        var store = options.Database is null ? "SQLite" : "PostgreSQL";
        var load = Invariant($"{options.Subjects} simulated subjects on {options.GatewayCount} connections");
        Line($"{load}, {transport}, {encoding}, {store}, {options.Seconds} s, {Environment.ProcessorCount} cores");
    }

    public void Write(Measurement measured)
    {
        Line($"Accepted       {measured.AcceptedPerSecond:0} frames/s, {measured.SamplesPerSecond:0} samples/s of three axes");
        Line($"Refused        {measured.RefusedPerSecond:0} frames/s");
        if (options.Backlog)
        {
            Line($"Backlog        {measured.BacklogFrames} frames beside those");
        }

        var firstLag = measured.WorstLagSecondsInFirstThird;
        var lastLag = measured.WorstLagSecondsInLastThird;
        Line($"Alert latency  {Describe(measured.Latency)}");
        Line($"Decode lag     at most {firstLag:0.0} s in the first third, {lastLag:0.0} s in the last");
        Line($"CPU            service {measured.ServiceCores:0.00} cores, load generator {measured.GeneratorCores:0.00}");
        Line($"Memory         at most {measured.PeakBytes / BytesAMegabyte:0} MB in {measured.Processes} service processes");
        Line($"Stored         {measured.BytesASubjectDay / BytesAMegabyte:0.0} MB a subject-day");
    }

    public void WriteLog(string log)
    {
        if (!string.IsNullOrWhiteSpace(log))
        {
            output.Write($"The service logged:\n{log.Trim()}\n");
        }
    }

    public void WriteBareInsert(double bareRate, Measurement service)
    {
        var percent = 100 * service.AcceptedPerSecond / bareRate;
        Line($"Bare insert    {bareRate:0} frames/s at {BareInsert.FramesACommit} a commit; the service ran at {percent:0.0}% of that");
    }

    private static string Describe(AlertLatency latency)
    {
        var count = Invariant($"{latency.Delays.Count} of {latency.Falls} falls alerted");
        if (latency.Delays.Count == 0)
        {
            return count;
        }

        return Invariant($"p50 {latency.QuantileMs(0.5)} ms, p99 {latency.QuantileMs(0.99)} ms, worst {latency.QuantileMs(1)} ms; {count}");
    }

    private void Line(FormattableString text) => output.WriteLine(Invariant(text));
}
