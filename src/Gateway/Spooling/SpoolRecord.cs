using System.Buffers.Binary;
using System.IO.Hashing;
using BsnCloud.Domain.Frames;

namespace BsnCloud.Gateway.Spooling;

/// <summary>
/// One frame on disk: a marker of 2 bytes, a state byte, the body's length and CRC-32 in 4 bytes each, and the body, which is a flag and
/// a binary payload. The state lies outside the checksum, so that an acknowledgement is a write of one byte.
/// </summary>
internal static class SpoolRecord
{
    public const int StateOffset = 2;
    public const byte Acknowledged = 0xAC;

    private const int HeadLength = 11;

    public static ReadOnlySpan<byte> Marker => [0xB5, 0x4E];

    /// <param name="provisional">The frame was dated by a clock that has not been compared with the server's yet.</param>
    public static byte[] Write(Frame frame, bool provisional)
    {
        byte[] record =
            [.. Marker, .. new byte[HeadLength - Marker.Length], provisional ? (byte)1 : (byte)0, .. BinaryFrames.Write([frame])];
        BinaryPrimitives.WriteInt32LittleEndian(record.AsSpan(3), record.Length - HeadLength);
        BinaryPrimitives.WriteUInt32LittleEndian(record.AsSpan(7), Crc32.HashToUInt32(record.AsSpan(HeadLength)));
        return record;
    }

    /// <summary>The length of the whole, undamaged record that the bytes start with, or 0.</summary>
    public static int Measure(ReadOnlySpan<byte> bytes) =>
        bytes.Length > HeadLength && bytes.StartsWith(Marker)
        && BinaryPrimitives.ReadInt32LittleEndian(bytes[3..]) is var length and > 1 && length <= bytes.Length - HeadLength
        && Crc32.HashToUInt32(bytes.Slice(HeadLength, length)) == BinaryPrimitives.ReadUInt32LittleEndian(bytes[7..])
            ? HeadLength + length
            : 0;

    /// <summary>Null when the record is damaged.</summary>
    public static Frame? Read(ReadOnlySpan<byte> record, long correctionMs) =>
        Measure(record) > 0 && FramePayload.Read(record[(HeadLength + 1)..]) is [{ Frame: { } frame }]
            ? frame with { StartMs = frame.StartMs + (record[HeadLength] == 1 ? correctionMs : 0) }
            : null;
}
