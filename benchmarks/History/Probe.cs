using BsnCloud.Domain.Time;

namespace BsnCloud.HistoryBenchmark;

/// <summary>Asks over HTTP, one request at a time, so that key check, audit entry and JSON are all in the figures.</summary>
internal sealed class Probe(Uri server, string key, TimeProvider clock) : IDisposable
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
        var timesMs = new List<double>();
        var bytes = 0L;
        foreach (var path in paths)
        {
            var began = clock.ElapsedNow();
            var body = await http.GetByteArrayAsync(path);
            timesMs.Add((clock.ElapsedNow() - began).TotalMilliseconds);
            bytes += body.Length;
        }

        timesMs.Sort();
        var requests = timesMs.Count;
        var median = timesMs[requests / 2];
        var p95 = timesMs[(int)Math.Ceiling(0.95 * requests) - 1];
        var kilobytes = bytes / requests / 1000;
        Console.WriteLine($"{name,-50} median {median,6:0.0} ms   p95 {p95,6:0.0} ms   {requests} requests of {kilobytes} kB");
    }

    /// <summary>Reads slowly, and takes the most that the live heap of this process, which is also the server, grows meanwhile.</summary>
    public async Task WeighAsync(string name, string path)
    {
        var buffer = new byte[128 * 1024];
        var heapBefore = GC.GetTotalMemory(forceFullCollection: true);
        var mostGrowth = 0L;
        var bytes = 0L;
        await using var body = await http.GetStreamAsync(path);
        while (true)
        {
            var read = await body.ReadAtLeastAsync(buffer, buffer.Length, throwOnEndOfStream: false);
            if (read == 0)
            {
                break;
            }

            bytes += read;
            mostGrowth = Math.Max(mostGrowth, GC.GetTotalMemory(forceFullCollection: true) - heapBefore);
        }

        Console.WriteLine($"{name,-50} {bytes / 1e6:0.0} MB sent, heap grew by at most {mostGrowth / 1e6:0.0} MB");
    }
}
