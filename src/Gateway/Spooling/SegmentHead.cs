using System.Buffers.Binary;
using System.IO.Hashing;
using BsnCloud.Domain;

namespace BsnCloud.Gateway.Spooling;

/// <summary>
/// The start of a spool file: <c>BSNSPOOL</c>, a version byte, and the correction for its provisional frames in 8 bytes. Version 2 adds
/// the correction's CRC-32 and a second copy of both.
/// </summary>
/// <param name="Length">Where the records begin.</param>
/// <param name="CorrectionMs">Null when it is damaged. In version 1, damage can make it more than a <see cref="TimeSpan"/> holds.</param>
internal readonly record struct SegmentHead(int Length, long? CorrectionMs)
{
    public const int CorrectionOffset = 9;
    public const int NewLength = CorrectionOffset + (2 * CopyLength);

    private const byte FirstVersion = 1;
    private const byte Version = 2;
    private const int FirstVersionLength = CorrectionOffset + sizeof(long);
    private const int CopyLength = sizeof(long) + sizeof(uint);

    public static SegmentHead New => new(NewLength, CorrectionMs: 0);

    private static ReadOnlySpan<byte> Magic => "BSNSPOOL"u8;

    public static byte[] WriteNew() => [.. Magic, Version, .. WriteCorrection(0)];

    public static byte[] WriteCorrection(long correctionMs)
    {
        Span<byte> copy = stackalloc byte[CopyLength];
        BinaryPrimitives.WriteInt64LittleEndian(copy, correctionMs);
        BinaryPrimitives.WriteUInt32LittleEndian(copy[sizeof(long)..], Crc32.HashToUInt32(copy[..sizeof(long)]));
        return [.. copy, .. copy];
    }

    /// <exception cref="InputException">A later release has written the file.</exception>
    public static SegmentHead Read(ReadOnlySpan<byte> file, string path)
    {
        if (file.Length < FirstVersionLength)
        {
            return new SegmentHead(NewLength, CorrectionMs: null);
        }

        var version = file[Magic.Length];
        if (file.StartsWith(Magic) && version is not (FirstVersion or Version))
        {
            throw new InputException($"The spool file {path} has format version {version}; this release reads up to version {Version}.");
        }

        // An intact copy outweighs the version byte, which has no checksum.
        if ((ReadCopy(file, CorrectionOffset) ?? ReadCopy(file, CorrectionOffset + CopyLength)) is { } correctionMs)
        {
            return new SegmentHead(NewLength, correctionMs);
        }

        if (version == FirstVersion)
        {
            return new SegmentHead(FirstVersionLength, BinaryPrimitives.ReadInt64LittleEndian(file[CorrectionOffset..]));
        }

        var hasFirstVersionsLayout = SpoolRecord.Measure(file[FirstVersionLength..]) > 0;
        return new SegmentHead(hasFirstVersionsLayout ? FirstVersionLength : NewLength, CorrectionMs: null);
    }

    private static long? ReadCopy(ReadOnlySpan<byte> file, int offset)
    {
        if (file.Length < offset + CopyLength)
        {
            return null;
        }

        var value = file.Slice(offset, sizeof(long));
        var checksum = BinaryPrimitives.ReadUInt32LittleEndian(file[(offset + sizeof(long))..]);
        return Crc32.HashToUInt32(value) == checksum ? BinaryPrimitives.ReadInt64LittleEndian(value) : null;
    }
}
