using System.Buffers;
using System.Text;
using BsnCloud.Domain;
using BsnCloud.Domain.Time;
using BsnCloud.Gateway.Inputs.Formats.Dating;

namespace BsnCloud.Gateway.Inputs.Formats.Text;

/// <summary>Lines of text, each either frames as JSON or a row of CSV.</summary>
internal sealed class TextFormat(InputSettings input, Inflow inflow, Func<TimeSpan> wallClockStep, Harvest harvest) : IStreamFormat
{
    private const int LongestLine = 4 << 20;

    private readonly FrameLines frames = new(input, inflow, wallClockStep, harvest);
    private readonly CsvLines rows = new(input, inflow, harvest);
    private readonly ArrayBufferWriter<byte> line = new();
    private bool isTooLong;
    private bool isAfterReturn;
    private long lineNumber;

    public void Feed(ReadOnlySpan<byte> bytes, ReceivedTime arrivedAt)
    {
        inflow.NoteRead(bytes.Length, arrivedAt);
        while (!bytes.IsEmpty)
        {
            var end = bytes.IndexOfAny("\r\n"u8);
            if (end < 0)
            {
                Append(bytes);
                isAfterReturn = false;
                return;
            }

            Append(bytes[..end]);
            var isRestOfCrLf = isAfterReturn && bytes[0] == '\n';
            if (!isRestOfCrLf)
            {
                EndLine(arrivedAt);
            }

            isAfterReturn = bytes[end] == '\r';
            bytes = bytes[(end + 1)..];
        }
    }

    public void FeedMessage(ReadOnlySpan<byte> message, ReceivedTime arrivedAt)
    {
        if (IsGzip(message) || IsBinaryPayload(message))
        {
            TakeFrames(message, arrivedAt);
            return;
        }

        var text = Trim(message);
        if (IsJson(text))
        {
            TakeFrames(text, arrivedAt);
            return;
        }

        Feed(message, arrivedAt);
        if (line.WrittenCount > 0)
        {
            EndLine(arrivedAt);
        }
    }

    public void Flush()
    {
        rows.Flush();
        frames.Flush();
    }

    private static bool IsGzip(ReadOnlySpan<byte> message) => message is [0x1f, 0x8b, ..];

    /// <summary>The version byte is below any character of a text that starts with the same letters.</summary>
    private static bool IsBinaryPayload(ReadOnlySpan<byte> message) => message is [(byte)'B', (byte)'S', (byte)'N', < (byte)'\t', ..];

    private static bool IsJson(ReadOnlySpan<byte> text) => text.StartsWith((byte)'{');

    private static bool IsBlankOrComment(ReadOnlySpan<byte> text) => text.IsEmpty || text[0] == '#';

    private static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> text)
    {
        var byteOrderMark = Encoding.UTF8.Preamble;
        if (text.StartsWith(byteOrderMark))
        {
            text = text[byteOrderMark.Length..];
        }

        return text.Trim(" \t\r\n\0"u8);
    }

    private void Append(ReadOnlySpan<byte> piece)
    {
        if (line.WrittenCount + piece.Length > LongestLine)
        {
            isTooLong = true;
        }

        if (!isTooLong)
        {
            line.Write(piece);
        }
    }

    private void EndLine(ReceivedTime arrivedAt)
    {
        var text = Trim(line.WrittenSpan);
        if (isTooLong)
        {
            lineNumber++;
            harvest.Faults.Add($"line {lineNumber}: it is longer than {LongestLine >> 20} MiB.");
        }
        else if (IsBlankOrComment(text))
        {
            lineNumber++;
        }
        else if (IsJson(text))
        {
            TakeFrames(text, arrivedAt);
        }
        else
        {
            // A row's leading tab is an empty cell, so rows go untrimmed.
            TakeRow(line.WrittenSpan, arrivedAt);
        }

        isTooLong = false;
        line.ResetWrittenCount();
    }

    private void TakeFrames(ReadOnlySpan<byte> payload, ReceivedTime arrivedAt)
    {
        lineNumber++;
        try
        {
            frames.Take(payload, $"line {lineNumber}", arrivedAt);
        }
        catch (InputException failure)
        {
            Skip(failure);
        }
    }

    private void TakeRow(ReadOnlySpan<byte> row, ReceivedTime arrivedAt)
    {
        lineNumber++;
        try
        {
            rows.Take(Encoding.UTF8.GetString(row), lineNumber, arrivedAt);
        }
        catch (InputException failure)
        {
            Skip(failure);
        }
    }

    private void Skip(InputException failure)
    {
        var namesLine = failure.Message.StartsWith("line ", StringComparison.Ordinal);
        harvest.Faults.Add(namesLine ? failure.Message : $"line {lineNumber}: {failure.Message}");
    }
}
