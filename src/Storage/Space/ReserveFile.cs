namespace BsnCloud.Storage.Space;

/// <summary>Holds the reserve on the volume until it is needed, so that another program that fills the disk cannot take it.</summary>
internal sealed class ReserveFile(string folder)
{
    /// <summary>Nothing writes this much between two looks, so a roomier volume needs no file yet.</summary>
    private const long RoomyBytes = 4_000_000_000;

    /// <summary>What is available, in reserves. Taking room must leave well more than what gives it back.</summary>
    private const double ReleaseAllBelow = 0.125;
    private const double ReleaseHalfBelow = 1;
    private const double HoldAllAbove = 3;

    private readonly string path = Path.Combine(folder, "reserve");

    public long HeldBytes => new FileInfo(path) is { Exists: true } file ? file.Length : 0;

    /// <summary>
    /// Half stays until the volume is all but full. SQLite's log can take all the room there is, and gives it back only once its pages
    /// have found room in the database's file.
    /// </summary>
    public void Tend(long availableBytes, long reserveBytes)
    {
        var reserves = (double)availableBytes / reserveBytes;
        var half = reserveBytes / 2;
        var held = HeldBytes;
        if (reserves < ReleaseAllBelow)
        {
            Release();
        }
        else if (reserves < ReleaseHalfBelow)
        {
            if (held > half)
            {
                Hold(half);
            }
        }
        else if (reserves <= HoldAllAbove)
        {
            if (held < half)
            {
                Hold(half);
            }
        }
        else if (held != reserveBytes && availableBytes < (HoldAllAbove * reserveBytes) + RoomyBytes)
        {
            Hold(reserveBytes);
        }
    }

    public void Release()
    {
        if (File.Exists(path))
        {
            File.Delete(path);
        }
    }

    private void Hold(long bytes)
    {
        try
        {
            using var file = File.OpenHandle(path, FileMode.Create, FileAccess.Write, preallocationSize: bytes);
            RandomAccess.SetLength(file, bytes);
        }
        catch (IOException)
        {
            // The room has gone since it was measured. The next look decides again.
            Release();
        }
    }
}
