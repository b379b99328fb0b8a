namespace BsnCloud.Recordings.Files;

/// <summary>A stream whose first bytes have been taken out to look at, and are read again before the rest.</summary>
internal sealed class PeekedStream : Stream
{
    private const int PeekedBytes = 4;

    private readonly byte[] firstBytes;
    private readonly Stream rest;
    private int used;

    private PeekedStream(byte[] firstBytes, Stream rest)
    {
        this.firstBytes = firstBytes;
        this.rest = rest;
    }

    public ReadOnlySpan<byte> FirstBytes => firstBytes;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public static PeekedStream Of(Stream source)
    {
        var peeked = new byte[PeekedBytes];
        var count = source.ReadAtLeast(peeked, peeked.Length, throwOnEndOfStream: false);
        return new PeekedStream(peeked[..count], source);
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        var count = Math.Min(buffer.Length, firstBytes.Length - used);
        if (count == 0)
        {
            return rest.Read(buffer);
        }

        firstBytes.AsSpan(used, count).CopyTo(buffer);
        used += count;
        return count;
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
