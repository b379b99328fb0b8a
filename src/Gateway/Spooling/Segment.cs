using BsnCloud.Domain;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using Microsoft.Win32.SafeHandles;

namespace BsnCloud.Gateway.Spooling;

/// <summary>One file of the spool: a <see cref="SegmentHead"/>, and records.</summary>
internal sealed class Segment(string path, SafeFileHandle file, SegmentHead head) : IDisposable
{
    private long? correctionMs = head.CorrectionMs;

    public long Length { get; private set; } = head.Length;

    /// <summary>The frames that have not been acknowledged.</summary>
    public int Waiting { get; private set; }

    public bool IsDeleted { get; private set; }

    public static Segment Create(string path)
    {
        var file = File.OpenHandle(path, FileMode.CreateNew, FileAccess.ReadWrite);
        try
        {
            RandomAccess.Write(file, SegmentHead.WriteNew(), 0);
            return new Segment(path, file, SegmentHead.New);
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
        var head = SegmentHead.Read(bytes, path);
        var segment = new Segment(path, File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite), head) { Length = bytes.Length };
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
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or InputException)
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

            RandomAccess.SetLength(file, head.Length);
            Length = head.Length;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // At worst the frame is sent again after a restart, which changes nothing.
        }
    }

    public void Correct(TimeSpan correction) => correctionMs = correction.Ticks / TimeSpan.TicksPerMillisecond;

    /// <summary>Only for a file that this run has created.</summary>
    public void StoreCorrection()
    {
        RandomAccess.Write(file, SegmentHead.WriteCorrection(correctionMs ?? 0), SegmentHead.CorrectionOffset);
        Flush();
    }

    public void Flush() => RandomAccess.FlushToDisk(file);

    public void Delete()
    {
        IsDeleted = true;
        Dispose();
        try
        {
            File.Delete(path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // The next run finds the file, and deletes it then.
        }
    }

    public void Dispose() => file.Dispose();

    /// <returns>How many records are damaged.</returns>
    private int FindRecords(ReadOnlySpan<byte> bytes, Queue<SpoolEntry> waiting)
    {
        var damaged = 0;
        var offset = head.Length;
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
