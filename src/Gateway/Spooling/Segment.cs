using System.Buffers.Binary;
using BsnCloud.Domain;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using Microsoft.Win32.SafeHandles;

namespace BsnCloud.Gateway.Spooling;

/// <summary>
/// One file of the spool: <c>BSNSPOOL</c>, a version byte, the correction for its provisional frames in 8 bytes, and records.
/// </summary>
internal sealed class Segment(string path, SafeFileHandle file) : IDisposable
{
    private const byte Version = 1;
    private const int CorrectionOffset = 9;
    private const int HeadLength = 17;

    /// <summary>As the file has it, where damage can make it more than a <see cref="TimeSpan"/> holds.</summary>
    private long correctionMs;

    public long Length { get; private set; } = HeadLength;

    /// <summary>The frames that have not been acknowledged.</summary>
    public int Waiting { get; private set; }

    public bool IsDeleted { get; private set; }

    private static ReadOnlySpan<byte> Magic => "BSNSPOOL"u8;

    public static Segment Create(string path)
    {
        var file = File.OpenHandle(path, FileMode.CreateNew, FileAccess.ReadWrite);
        try
        {
            RandomAccess.Write(file, [.. Magic, Version, .. new byte[sizeof(long)]], 0);
            return new Segment(path, file);
        }
        catch (IOException)
        {
            file.Dispose();
            File.Delete(path);
            throw;
        }
    }

    /// <summary>Finds the frames that still wait, reading on behind each damaged stretch.</summary>
    public static Segment Load(string path, Queue<SpoolEntry> waiting, out int damaged)
    {
        var bytes = File.ReadAllBytes(path);
        var hasHead = bytes.Length >= HeadLength && bytes.AsSpan().StartsWith(Magic);
        if (hasHead && bytes[Magic.Length] != Version)
        {
            throw new InputException(
                $"The spool file {path} has format version {bytes[Magic.Length]}; this release reads version {Version}.");
        }

        var segment = new Segment(path, File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite))
        {
            Length = bytes.Length,
            correctionMs = hasHead ? BinaryPrimitives.ReadInt64LittleEndian(bytes.AsSpan(CorrectionOffset)) : 0,
        };
        damaged = segment.FindRecords(bytes, waiting);
        return segment;
    }

    public SpoolEntry Append(byte[] record, ElapsedTime now)
    {
        RandomAccess.Write(file, record, Length);
        var entry = new SpoolEntry(this, (int)Length, record.Length, now);
        Length += record.Length;
        Waiting++;
        return entry;
    }

    /// <summary>Null when the record can no longer be read.</summary>
    public Frame? Read(SpoolEntry entry)
    {
        var record = new byte[entry.Length];
        try
        {
            RandomAccess.Read(file, record, entry.Offset);
            return SpoolRecord.Read(record, correctionMs);
        }
        catch (Exception failure) when (failure is IOException or InputException)
        {
            return null;
        }
    }

    public void Acknowledge(SpoolEntry entry)
    {
        Waiting--;
        try
        {
            if (Waiting > 0)
            {
                RandomAccess.Write(file, [SpoolRecord.Acknowledged], entry.Offset + SpoolRecord.StateOffset);
                return;
            }

            RandomAccess.SetLength(file, HeadLength);
            Length = HeadLength;
        }
        catch (IOException)
        {
            // At worst the frame is sent again after a restart, which changes nothing.
        }
    }

    /// <summary>Stores the correction before any frame is sent with it, so that a resend after a crash has the same times.</summary>
    public void Correct(TimeSpan correction)
    {
        correctionMs = correction.Ticks / TimeSpan.TicksPerMillisecond;
        var bytes = new byte[sizeof(long)];
        BinaryPrimitives.WriteInt64LittleEndian(bytes, correctionMs);
        RandomAccess.Write(file, bytes, CorrectionOffset);
        Flush();
    }

    public void Flush() => RandomAccess.FlushToDisk(file);

    public void Delete()
    {
        IsDeleted = true;
        Dispose();
        File.Delete(path);
    }

    public void Dispose() => file.Dispose();

    /// <returns>How many records are damaged.</returns>
    private int FindRecords(ReadOnlySpan<byte> bytes, Queue<SpoolEntry> waiting)
    {
        var damaged = 0;
        var offset = HeadLength;
        var isRecordDue = true;
        while (offset < bytes.Length)
        {
            var rest = bytes[offset..];
            var length = SpoolRecord.Measure(rest);
            if (length == 0)
            {
                // Within a damaged stretch, only a marker shows that another record began.
                if (isRecordDue || rest.StartsWith(SpoolRecord.Marker))
                {
                    damaged++;
                }

                isRecordDue = false;
                offset++;
                continue;
            }

            if (rest[SpoolRecord.StateOffset] != SpoolRecord.Acknowledged)
            {
                waiting.Enqueue(new SpoolEntry(this, offset, length, ArrivedAt: default));
                Waiting++;
            }

            isRecordDue = true;
            offset += length;
        }

        return damaged;
    }
}
