using System.Diagnostics;
using BsnCloud.Domain.Time;
using BsnCloud.Storage;

namespace BsnCloud.Simulation.Load;

/// <summary>Runs the gateways, and reads the counters after the warm-up and at the end.</summary>
internal sealed class BenchMeter(
    BenchOptions options,
    Gateways gateways,
    HubListener listener,
    IReadOnlyList<ServiceProcess> services,
    Database database,
    TimeProvider clock)
{
    /// <summary>The load goes on for this long after the last reading, so that the last falls can alert.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan MemoryReadEvery = TimeSpan.FromSeconds(1);

    public async Task<Measurement> MeasureAsync(CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var load = gateways.RunAsync(stop.Token);
        await WaitUnderLoadAsync(load, options.WarmUp, cancellation);

        var before = await ReadAsync(cancellation);
        var peakBytes = 0L;
        while (clock.ReceivedNow() - before.At < options.Duration)
        {
            await WaitUnderLoadAsync(load, MemoryReadEvery, cancellation);
            peakBytes = Math.Max(peakBytes, services.Sum(service => MemoryBytes(service.Process)));
        }

        var after = await ReadAsync(cancellation);
        await WaitUnderLoadAsync(load, Grace, cancellation);
        await stop.CancelAsync();
        await load.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        var latency = AlertLatency.Of(gateways.Falls, listener.Falls, before.At, after.At);
        return new Measurement(before, after, latency, listener.Lags, peakBytes, services.Count);
    }

    private static long MemoryBytes(Process process)
    {
        process.Refresh();
        return process.WorkingSet64;
    }

    private static double CpuSeconds(Process process)
    {
        process.Refresh();
        return process.TotalProcessorTime.TotalSeconds;
    }

    /// <summary>Throws if the load has failed.</summary>
    private async Task WaitUnderLoadAsync(Task load, TimeSpan time, CancellationToken cancellation)
    {
        var first = await Task.WhenAny(load, Task.Delay(time, clock, cancellation));
        await first;
    }

    private async Task<Reading> ReadAsync(CancellationToken cancellation) => new(
        clock.ReceivedNow(),
        gateways.Accepted,
        gateways.Refused,
        gateways.Backlog,
        ServiceCpuSeconds: services.Sum(service => CpuSeconds(service.Process)),
        GeneratorCpuSeconds: Environment.CpuUsage.TotalTime.TotalSeconds,
        StoredBytes: await database.SizeAsync(cancellation));
}
