using System.IO.Compression;
using BsnCloud.Domain;

namespace BsnCloud.Recordings.Files;

/// <summary>A file's bytes, unpacked if they are gzipped. The first few can be looked at before they are read, even from a pipe.</summary>
internal sealed class RecordingFile : IDisposable
{
    public const int BufferSize = 64 * 1024;

    private readonly FileStream stored;
    private readonly PeekedStream content;

    private RecordingFile(string path, FileStream stored, PeekedStream content)
    {
        Path = path;
        this.stored = stored;
        this.content = content;
    }

    public string Path { get; }

    /// <summary>From the first byte. A reader reports its <see cref="InvalidDataException"/> as <see cref="Damaged"/>.</summary>
    public Stream Content => content;

    public ReadOnlySpan<byte> FirstBytes => content.FirstBytes;

    /// <summary>The share that has been read; zero for a pipe.</summary>
    public double Progress => stored.CanSeek && stored.Length > 0 ? (double)stored.Position / stored.Length : 0;

    private static ReadOnlySpan<byte> Gzip => [0x1f, 0x8b];

    public static RecordingFile Open(string path)
    {
        if (Directory.Exists(path))
        {
            throw new InputException($"{path} is a folder, not a recording.");
        }

        if (!File.Exists(path))
        {
            throw new InputException($"{path}: there is no such file.");
        }

        var stored = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, BufferSize);
        try
        {
            return new RecordingFile(path, stored, Unpack(path, stored));
        }
        catch
        {
            stored.Dispose();
            throw;
        }
    }

    public static InputException Damaged(string path, InvalidDataException failure) =>
        new($"{path}: the gzip data is damaged or cut short.", failure);

    public bool StartsWith(ReadOnlySpan<byte> signature) => FirstBytes.StartsWith(signature);

    public void Dispose() => stored.Dispose();

    private static PeekedStream Unpack(string path, FileStream stored)
    {
        var content = PeekedStream.Of(stored);
        if (!content.FirstBytes.StartsWith(Gzip))
        {
            return content;
        }

        try
        {
            return PeekedStream.Of(new GZipStream(content, CompressionMode.Decompress));
        }
        catch (InvalidDataException failure)
        {
            throw Damaged(path, failure);
        }
    }
}
