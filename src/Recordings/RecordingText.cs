using System.IO.Compression;
using System.Text;
using BsnCloud.Domain;

namespace BsnCloud.Recordings;

/// <summary>
/// A file's text, whatever its compression and encoding. Its beginning can be looked at before it is read, even from a pipe.
/// </summary>
public sealed class RecordingText : TextReader
{
    private const int HeadChars = 256 * 1024;

    private readonly string path;
    private readonly FileStream file;
    private readonly StreamReader rest;
    private int position;

    public RecordingText(string path)
    {
        this.path = path;
        file = Directory.Exists(path) ? throw new InputException($"{path} is a folder, not a recording.")
            : !File.Exists(path) ? throw new InputException($"{path}: there is no such file.")
            : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16);
        try
        {
            var (stream, start) = Peek(file);
            (stream, start) = start is [0x1f, 0x8b, ..] ? Peek(new GZipStream(stream, CompressionMode.Decompress)) : (stream, start);
            rest = new StreamReader(stream, EncodingOf(start), detectEncodingFromByteOrderMarks: true, 1 << 16);
            var head = new char[HeadChars];
            Head = new string(head, 0, rest.ReadBlock(head));
            IsWhole = Head.Length < HeadChars;
        }
        catch (Exception failure)
        {
            file.Dispose();
            throw failure is InvalidDataException ? Damaged(failure) : failure;
        }
    }

    public string Head { get; }

    /// <summary>Whether <see cref="Head"/> is all of the file.</summary>
    public bool IsWhole { get; }

    public double Progress => file.CanSeek && file.Length > 0 ? (double)file.Position / file.Length : 0;

    /// <summary>Leaves out the first characters of <see cref="Head"/>.</summary>
    public void Skip(int count) => position = count;

    public override int Read(Span<char> buffer)
    {
        var count = Math.Min(buffer.Length, Head.Length - position);
        Head.AsSpan(position, count).CopyTo(buffer);
        position += count;
        try
        {
            return count > 0 ? count : rest.Read(buffer);
        }
        catch (InvalidDataException failure)
        {
            throw Damaged(failure);
        }
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read()
    {
        Span<char> one = stackalloc char[1];
        return Read(one) == 0 ? -1 : one[0];
    }

    protected override void Dispose(bool disposing)
    {
        rest.Dispose();
        file.Dispose();
        base.Dispose(disposing);
    }

    private static (Stream Stream, byte[] Start) Peek(Stream source)
    {
        var start = new byte[4];
        Array.Resize(ref start, source.ReadAtLeast(start, start.Length, throwOnEndOfStream: false));
        return (new PrefixedStream(start, source), start);
    }

    private Encoding EncodingOf(byte[] start) => start switch
    {
        [0x50, 0x4b, 3, 4] or [0xd0, 0xcf, 0x11, 0xe0] =>
            throw new InputException($"{path} is a zip archive or a workbook. Unpack it, or save it as CSV."),
        [not 0, 0, not 0, 0] => Encoding.Unicode,
        [0, not 0, 0, not 0] => Encoding.BigEndianUnicode,
        _ => Encoding.UTF8,
    };

    private InputException Damaged(Exception failure) => new($"{path}: the gzip data is damaged or cut short.", failure);

    private sealed class PrefixedStream(byte[] prefix, Stream source) : Stream
    {
        private int used;

        public override bool CanRead => true;

        public override bool CanSeek => false;

        public override bool CanWrite => false;

        public override long Length => throw new NotSupportedException();

        public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

        public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

        public override int Read(Span<byte> buffer)
        {
            var count = Math.Min(buffer.Length, prefix.Length - used);
            prefix.AsSpan(used, count).CopyTo(buffer);
            used += count;
            return count > 0 ? count : source.Read(buffer);
        }

        public override void Flush()
        {
        }

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
    }
}
