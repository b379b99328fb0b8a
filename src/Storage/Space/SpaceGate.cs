using BsnCloud.Domain.Time;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace BsnCloud.Storage.Space;

/// <summary>Which frames the store has room for.</summary>
public enum SpaceLevel
{
    Ample,

    /// <summary>Live frames only.</summary>
    Short,

    /// <summary>None: what is left is for alerts, statuses and checkpoints.</summary>
    Full,
}

/// <summary>Says which frames may be stored. Between two readings it counts what is committed, so that a burst cannot overrun.</summary>
public sealed class SpaceGate(TimeProvider clock)
{
    private const int SqliteFull = 13;

    /// <summary>A frame's key, its row's header and its index entry.</summary>
    private const int OverheadBytesAFrame = 50;

    /// <summary>In reserves. A level is left a little above where it is entered, so that it does not flicker.</summary>
    private const double FullAt = 1;
    private const double ShortAt = 2;
    private const double LeaveAbove = 0.25;

    private static readonly TimeSpan ShortAfterDiskFull = TimeSpan.FromSeconds(30);

    private readonly Lock turn = new();
    private SpaceReading? reading;
    private SpaceLevel measured;
    private long bytesAtReading;
    private long committedBytes;
    private ElapsedTime? diskFullAt;

    /// <summary>After a disk-full error, live frames are still tried: only they can show that it is over.</summary>
    public SpaceLevel Level
    {
        get
        {
            lock (turn)
            {
                var wasFullLately = clock.ElapsedNow() - diskFullAt < ShortAfterDiskFull;
                return wasFullLately && measured == SpaceLevel.Ample ? SpaceLevel.Short : measured;
            }
        }
    }

    /// <summary>About what this process's frames have taken since it started.</summary>
    internal long CommittedBytes => Interlocked.Read(ref committedBytes);

    public static bool IsDiskFull(Exception failure) =>
        failure is SqliteException { SqliteErrorCode: SqliteFull } or PostgresException { SqlState: PostgresErrorCodes.DiskFull }
        || (failure.InnerException is { } inner && IsDiskFull(inner));

    public void NoteDiskFull()
    {
        lock (turn)
        {
            diskFullAt = clock.ElapsedNow();
        }
    }

    public void NoteCommitted(int frames, long signalBytes)
    {
        lock (turn)
        {
            committedBytes += signalBytes + ((long)frames * OverheadBytesAFrame);
            Judge();
        }
    }

    /// <param name="committedBefore"><see cref="CommittedBytes"/> when the reading began.</param>
    internal void NoteReading(SpaceReading newest, long committedBefore)
    {
        lock (turn)
        {
            reading = newest;
            bytesAtReading = committedBefore;
            Judge();
        }
    }

    private void Judge()
    {
        if (reading?.FreeBytes is not { } freeBytes)
        {
            measured = SpaceLevel.Ample;
            return;
        }

        var reserves = (double)(freeBytes - (committedBytes - bytesAtReading)) / reading.ReserveBytes;
        if (reserves <= FullAt + Margin(SpaceLevel.Full))
        {
            measured = SpaceLevel.Full;
        }
        else if (reserves <= ShortAt + Margin(SpaceLevel.Short))
        {
            measured = SpaceLevel.Short;
        }
        else
        {
            measured = SpaceLevel.Ample;
        }
    }

    private double Margin(SpaceLevel level) => measured >= level ? LeaveAbove : 0;
}
