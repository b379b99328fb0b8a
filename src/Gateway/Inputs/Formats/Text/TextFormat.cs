using System.Buffers;
using System.Text;
using BsnCloud.Domain;

namespace BsnCloud.Gateway.Inputs.Text;

/// <summary>Lines of text, each either frames as JSON or a row of CSV.</summary>
internal sealed class TextFormat(InputSettings input, Func<long> systemStepMs, Harvest harvest) : IStreamFormat
{
    private const int LongestLine = 4 << 20;

    private readonly FrameLines frames = new(input, systemStepMs, harvest);
    private readonly CsvLines rows = new(input, harvest);
    private readonly ArrayBufferWriter<byte> line = new();
    private bool isTooLong;
    private bool afterReturn;
    private long number;

    public void Feed(ReadOnlySpan<byte> bytes, long nowMs)
    {
        while (!bytes.IsEmpty)
        {
            var end = bytes.IndexOfAny("\r\n"u8);
            var piece = end < 0 ? bytes : bytes[..end];
            isTooLong |= line.WrittenCount + piece.Length > LongestLine;
            line.Write(isTooLong ? [] : piece);
            if (end >= 0 && !(afterReturn && bytes[0] == '\n'))
            {
                EndLine(nowMs);
            }

            afterReturn = end >= 0 && bytes[end] == '\r';
            bytes = end < 0 ? [] : bytes[(end + 1)..];
        }
    }

    public void FeedMessage(ReadOnlySpan<byte> message, long nowMs)
    {
        if (message is [0x1f, 0x8b, ..] or [(byte)'B', (byte)'S', (byte)'N', < 9, ..] || Trim(message) is [(byte)'{', ..])
        {
            Take(message, isFrames: true, nowMs);
            return;
        }

        Feed(message, nowMs);
        if (line.WrittenCount > 0)
        {
            EndLine(nowMs);
        }
    }

    public void Flush() => rows.Flush();

    private static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> text) =>
        (text is [0xef, 0xbb, 0xbf, ..] ? text[3..] : text).Trim(" \t\r\n\0"u8);

    private void EndLine(long nowMs)
    {
        var text = Trim(line.WrittenSpan);
        if (isTooLong)
        {
            harvest.Faults.Add($"line {++number}: it is longer than {LongestLine >> 20} MiB.");
        }
        else
        {
            // A row's leading tab is an empty cell, so rows go untrimmed.
            Take(text is [] or [(byte)'{' or (byte)'#', ..] ? text : line.WrittenSpan, text is [(byte)'{', ..], nowMs);
        }

        isTooLong = false;
        line.ResetWrittenCount();
    }

    private void Take(ReadOnlySpan<byte> text, bool isFrames, long nowMs)
    {
        number++;
        try
        {
            if (isFrames)
            {
                frames.Take(text is [(byte)'B' or 0x1f, ..] ? text : Trim(text), $"line {number}", nowMs);
            }
            else if (text is not ([] or [(byte)'#', ..]))
            {
                rows.Take(Encoding.UTF8.GetString(text), number, nowMs);
            }
        }
        catch (InputException failure)
        {
            harvest.Faults.Add(
                failure.Message.StartsWith("line ", StringComparison.Ordinal) ? failure.Message : $"line {number}: {failure.Message}");
        }
    }
}
