using System.IO.Compression;
using System.Text.Json;
using BsnCloud.Api.Http;

namespace BsnCloud.Api.Records;

/// <summary>A ZIP file that is streamed entry by entry. It is not disposable, because a file cut short must not look whole.</summary>
internal sealed class RecordArchive(ZipArchive zip, CancellationToken cancellation)
{
    public static async Task<RecordArchive> StartAsync(Stream output, CancellationToken cancellation)
    {
        var zip = await ZipArchive.CreateAsync(output, ZipArchiveMode.Create, leaveOpen: true, entryNameEncoding: null, cancellation);
        return new RecordArchive(zip, cancellation);
    }

    public Task AddJsonAsync<T>(string name, T value) =>
        AddAsync(name, file => JsonSerializer.SerializeAsync(file, value, ApiJson.Options, cancellation));

    public Task AddCsvAsync(string name, Func<Csv, Task> write) => AddAsync(name, file => Csv.WriteAsync(file, write, cancellation));

    public async Task AddAsync(string name, Func<Stream, Task> write)
    {
        await using var file = await zip.CreateEntry(name, CompressionLevel.Fastest).OpenAsync(cancellation);
        await write(file);
    }

    /// <summary>Writes the directory that makes the file readable.</summary>
    public ValueTask FinishAsync() => zip.DisposeAsync();
}
