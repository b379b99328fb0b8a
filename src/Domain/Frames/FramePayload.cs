using System.Buffers;
using System.IO.Compression;
using System.Text;

namespace BsnCloud.Domain.Frames;

/// <summary>Reads what a gateway sent. The first bytes tell the encoding, because MQTT 3.1.1 has no content type.</summary>
public static class FramePayload
{
    /// <summary>The limit both before and after decompression.</summary>
    public const int MaxBytes = 16 * 1024 * 1024;

    public const int MaxFrames = 100_000;

    /// <summary>As many values as JSON of <see cref="MaxBytes"/> can hold. It bounds the memory that a binary payload can claim.</summary>
    public const int MaxValues = MaxBytes / 2;

    /// <summary>The first guess at how much gzip has saved, and the growth of the buffer when the guess was too low.</summary>
    private const int ExpectedCompression = 8;
    private const int BufferGrowth = 4;

    private const int GuessFromBytes = 4096;

    private static ReadOnlySpan<byte> GzipMagic => [0x1f, 0x8b];

    /// <exception cref="PayloadTooLargeException">It is over one of the limits.</exception>
    /// <exception cref="InputException">It cannot be read at all.</exception>
    public static IReadOnlyList<FrameEntry> Read(ReadOnlySpan<byte> payload)
    {
        if (payload.Length > MaxBytes)
        {
            throw new PayloadTooLargeException($"The payload is larger than {MaxBytes >> 20} MiB.");
        }

        return payload.StartsWith(GzipMagic) ? ReadGzip(payload) : ReadPlain(payload);
    }

    /// <summary>A guess from the first bytes, which reads nothing.</summary>
    public static bool LooksLikeFrames(ReadOnlySpan<byte> payload)
    {
        var head = payload[..Math.Min(payload.Length, GuessFromBytes)];
        return head.StartsWith(GzipMagic)
            || head.StartsWith(BinaryFrames.Magic)
            || Encoding.UTF8.GetString(AsUtf8(head)).Contains("\"frames\"", StringComparison.OrdinalIgnoreCase);
    }

    internal static PayloadTooLargeException TooManyFrames() => new($"The payload has more than {MaxFrames} frames.");

    private static List<FrameEntry> ReadPlain(ReadOnlySpan<byte> payload)
    {
        if (payload.IsEmpty)
        {
            throw new InputException("The payload is empty.");
        }

        if (payload.StartsWith(GzipMagic))
        {
            throw new InputException("The payload is compressed twice.");
        }

        return payload.StartsWith(BinaryFrames.Magic) ? BinaryFrames.Read(payload) : JsonFrames.Read(AsUtf8(payload));
    }

    /// <summary>Follows a byte order mark, and leaves it out.</summary>
    private static ReadOnlySpan<byte> AsUtf8(ReadOnlySpan<byte> text) => text switch
    {
        [0xef, 0xbb, 0xbf, .. var utf8] => utf8,
        [0xff, 0xfe, .. var utf16] => Encoding.UTF8.GetBytes(Encoding.Unicode.GetString(utf16)),
        [0xfe, 0xff, .. var bigEndian] => Encoding.UTF8.GetBytes(Encoding.BigEndianUnicode.GetString(bigEndian)),
        _ => text,
    };

    private static List<FrameEntry> ReadGzip(ReadOnlySpan<byte> payload)
    {
        using var gzip = new GZipStream(new MemoryStream(payload.ToArray()), CompressionMode.Decompress);
        var buffer = ArrayPool<byte>.Shared.Rent(Math.Min(payload.Length * ExpectedCompression, MaxBytes));
        try
        {
            var length = gzip.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
            while (length == buffer.Length && length < MaxBytes)
            {
                var larger = ArrayPool<byte>.Shared.Rent(Math.Min(length * BufferGrowth, MaxBytes));
                buffer.CopyTo(larger, 0);
                ArrayPool<byte>.Shared.Return(buffer);
                buffer = larger;
                length += gzip.ReadAtLeast(buffer.AsSpan(length), buffer.Length - length, throwOnEndOfStream: false);
            }

            if (length > MaxBytes || gzip.ReadByte() >= 0)
            {
                throw new PayloadTooLargeException($"The payload is larger than {MaxBytes >> 20} MiB after decompression.");
            }

            return ReadPlain(buffer.AsSpan(0, length));
        }
        catch (InvalidDataException failure)
        {
            throw new InputException("The payload starts like gzip, but is damaged.", failure);
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }
}
