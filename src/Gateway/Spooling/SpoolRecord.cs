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

    private const int LengthOffset = 3;
    private const int ChecksumOffset = 7;
    private const int HeadLength = 11;

    private const byte FinalFlag = 0;
    private const byte ProvisionalFlag = 1;

    public static ReadOnlySpan<byte> Marker => [0xB5, 0x4E];

    /// <param name="provisional">The frame was dated by a clock that has not been compared with the server's yet.</param>
    public static byte[] Write(Frame frame, bool provisional)
    {
        var flag = provisional ? ProvisionalFlag : FinalFlag;
        byte[] record = [.. Marker, .. new byte[HeadLength - Marker.Length], flag, .. BinaryFrames.Write([frame])];
        var body = record.AsSpan(HeadLength);
        BinaryPrimitives.WriteInt32LittleEndian(record.AsSpan(LengthOffset), body.Length);
        BinaryPrimitives.WriteUInt32LittleEndian(record.AsSpan(ChecksumOffset), Crc32.HashToUInt32(body));
        return record;
    }

    /// <summary>The length of the whole, undamaged record that the bytes start with, or 0.</summary>
    public static int Measure(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length <= HeadLength || !bytes.StartsWith(Marker))
        {
            return 0;
        }

        var bodyLength = BinaryPrimitives.ReadInt32LittleEndian(bytes[LengthOffset..]);
        if (bodyLength <= 1 || bodyLength > bytes.Length - HeadLength)
        {
            return 0;
        }

        var checksum = BinaryPrimitives.ReadUInt32LittleEndian(bytes[ChecksumOffset..]);
        var isIntact = Crc32.HashToUInt32(bytes.Slice(HeadLength, bodyLength)) == checksum;
        return isIntact ? HeadLength + bodyLength : 0;
    }

    /// <summary>Null when the record is damaged, or the correction that it needs.</summary>
    public static Frame? Read(ReadOnlySpan<byte> record, long? correctionMs)
    {
        if (Measure(record) == 0)
        {
            return null;
        }

        var entries = FramePayload.Read(record[(HeadLength + 1)..]);
        if (entries is not [{ Frame: { } frame }])
        {
            return null;
        }

        if (record[HeadLength] != ProvisionalFlag)
        {
            return frame;
        }

        if (correctionMs is null)
        {
            return null;
        }

        var corrected = frame with { Start = frame.Start.PlusMs(correctionMs.Value) };
        return FrameRules.Check(corrected) is null ? corrected : null;
    }
}
