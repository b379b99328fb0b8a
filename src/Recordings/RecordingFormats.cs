using BsnCloud.Domain;
using BsnCloud.Recordings.Csv;
using BsnCloud.Recordings.Files;

namespace BsnCloud.Recordings;

/// <summary>
/// The one place that picks the reader for a file. A new format is a subclass of <see cref="Recording"/> in a folder beside
/// <c>Csv</c>, and a case here. A vendor's CSV needs neither: the words of its header go into <see cref="ColumnName"/>.
/// </summary>
internal static class RecordingFormats
{
    private static ReadOnlySpan<byte> Zip => [0x50, 0x4b, 0x03, 0x04];

    private static ReadOnlySpan<byte> OldWorkbook => [0xd0, 0xcf, 0x11, 0xe0];

    /// <summary>Goes by the first bytes and not by the name, which a pipe does not have.</summary>
    public static Recording ReaderOf(RecordingFile file, RecordingOptions options)
    {
        if (file.StartsWith(Zip) || file.StartsWith(OldWorkbook))
        {
            throw new InputException($"{file.Path} is a zip archive or a workbook. Unpack it, or save it as CSV.");
        }

        // Text has no signature, so it comes last.
        return CsvRecording.Open(file, options);
    }
}
