using System.Text;
using BsnCloud.Recordings.Files;

namespace BsnCloud.Recordings.Csv;

/// <summary>A file's text, whatever its encoding. Its beginning can be looked at before it is read, even from a pipe.</summary>
internal sealed class RecordingText : TextReader
{
    private const int HeadChars = 256 * 1024;
    private const int MostHeadChars = 64 * HeadChars;

    private readonly string path;
    private readonly StreamReader rest;
    private int positionInHead;

    public RecordingText(RecordingFile file)
    {
        path = file.Path;
        rest = new StreamReader(
            file.Content, EncodingOf(file.FirstBytes), detectEncodingFromByteOrderMarks: true, RecordingFile.BufferSize);
        Head = ReadHead(HeadChars);
    }

    public string Head { get; private set; }

    /// <summary>Whether <see cref="Head"/> is all of the file.</summary>
    public bool IsWhole { get; private set; }

    /// <summary>Makes <see cref="Head"/> twice as long, before any reading. False at the file's end, or when it is long enough.</summary>
    public bool TryExtendHead()
    {
        if (IsWhole || Head.Length >= MostHeadChars)
        {
            return false;
        }

        Head += ReadHead(Head.Length);
        return true;
    }

    /// <summary>Leaves out the first characters of <see cref="Head"/>.</summary>
    public void Skip(int count) => positionInHead = count;

    public override int Read(Span<char> buffer)
    {
        var count = Math.Min(buffer.Length, Head.Length - positionInHead);
        if (count == 0)
        {
            return ReadRest(buffer);
        }

        Head.AsSpan(positionInHead, count).CopyTo(buffer);
        positionInHead += count;
        return count;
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
        base.Dispose(disposing);
    }

    /// <summary>Without a byte-order mark, UTF-16 shows by the zero beside each ASCII letter.</summary>
    private static Encoding EncodingOf(ReadOnlySpan<byte> firstBytes) => firstBytes switch
    {
        [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => Encoding.UTF8,
    };

    private string ReadHead(int chars)
    {
        var head = new char[chars];
        try
        {
            var count = rest.ReadBlock(head);
            IsWhole = count < chars;
            return new string(head, 0, count);
        }
        catch (InvalidDataException failure)
        {
            throw RecordingFile.Damaged(path, failure);
        }
    }

    private int ReadRest(Span<char> buffer)
    {
        try
        {
            return rest.Read(buffer);
        }
        catch (InvalidDataException failure)
        {
            throw RecordingFile.Damaged(path, failure);
        }
    }
}
