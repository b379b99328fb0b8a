using System.Diagnostics;

namespace BsnCloud.HistoryBenchmark;

/// <summary>Asks over HTTP, one request at a time, so that key check, audit entry and JSON are all in the figures.</summary>
internal sealed class Probe(Uri server, string key) : IDisposable
{
    private readonly HttpClient http = new()
    {
        BaseAddress = new Uri(server, "/api/v1/subjects/"),
        DefaultRequestHeaders = { Authorization = new("Bearer", key) },
    };

    public void Dispose() => http.Dispose();

    public async Task WarmUpAsync(IEnumerable<string> paths)
    {
        foreach (var path in paths)
        {
            await http.GetByteArrayAsync(path);
        }
    }

    public async Task TimeAsync(string name, IEnumerable<string> paths)
    {
        var (times, bytes) = (new List<double>(), 0L);
        foreach (var path in paths)
        {
            var started = Stopwatch.GetTimestamp();
            bytes += (await http.GetByteArrayAsync(path)).Length;
            times.Add(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
        }

        times.Sort();
        var (median, p95) = (times[times.Count / 2], times[(int)Math.Ceiling(0.95 * times.Count) - 1]);
        Console.WriteLine(
            $"{name,-50} median {median,6:0.0} ms   p95 {p95,6:0.0} ms   {times.Count} requests of {bytes / times.Count / 1000} kB");
    }

    /// <summary>Reads slowly, and takes the most that the live heap of this process, which is also the server, grows meanwhile.</summary>
    public async Task WeighAsync(string name, string path)
    {
        var buffer = new byte[128 * 1024];
        var (before, most, bytes) = (GC.GetTotalMemory(forceFullCollection: true), 0L, 0L);
        await using var body = await http.GetStreamAsync(path);
        while (await body.ReadAtLeastAsync(buffer, buffer.Length, throwOnEndOfStream: false) is var read and > 0)
        {
            (bytes, most) = (bytes + read, Math.Max(most, GC.GetTotalMemory(forceFullCollection: true) - before));
        }

        Console.WriteLine($"{name,-50} {bytes / 1e6:0.0} MB sent, heap grew by at most {most / 1e6:0.0} MB");
    }
}
