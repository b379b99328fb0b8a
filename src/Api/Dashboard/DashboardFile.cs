using System.Collections.Frozen;
using System.IO.Compression;
using System.Security.Cryptography;
using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Net.Http.Headers;

namespace BsnCloud.Api.Dashboard;

/// <summary>One of the files that Vite built, which travel inside this assembly.</summary>
internal sealed class DashboardFile
{
    private const string Folder = "dashboard";
    private const int TagBytes = 12;

    private readonly Lazy<byte[]> gzipped;

    private DashboardFile(string resource)
    {
        using var stream = typeof(DashboardFile).Assembly.GetManifestResourceStream(resource)!;
        Content = new byte[stream.Length];
        stream.ReadExactly(Content);

        var type = MediaTypeOf(resource);
        IsText = type.StartsWith("text/", StringComparison.Ordinal);
        ContentType = IsText ? $"{type}; charset=utf-8" : type;

        // Weak, because the plain and the gzipped form share it.
        var hash = Convert.ToHexString(SHA256.HashData(Content), 0, TagBytes);
        Tag = new EntityTagHeaderValue($"\"{hash}\"", isWeak: true);
        gzipped = new Lazy<byte[]>(Compress);
    }

    /// <summary>Every file by its path on the server. Empty in a build that skipped the dashboard.</summary>
    public static FrozenDictionary<string, DashboardFile> All { get; } = typeof(DashboardFile).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith($"{Folder}/", StringComparison.Ordinal))
        .ToFrozenDictionary(name => name[Folder.Length..], name => new DashboardFile(name));

    public byte[] Content { get; }

    public byte[] Gzipped => gzipped.Value;

    public bool IsText { get; }

    public string ContentType { get; }

    public EntityTagHeaderValue Tag { get; }

    private static string MediaTypeOf(string name) =>
        new FileExtensionContentTypeProvider().TryGetContentType(name, out var known) ? known : "application/octet-stream";

    private byte[] Compress()
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(Content);
        }

        return packed.ToArray();
    }
}
