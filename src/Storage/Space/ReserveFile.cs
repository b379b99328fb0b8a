namespace BsnCloud.Storage.Space;

/// <summary>Holds the reserve on the volume until it is needed, so that another program that fills the disk cannot take it.</summary>
internal sealed class ReserveFile(string folder)
{
    /// <summary>Nothing writes this much between two looks, so a roomier volume needs no file yet.</summary>
    private const long RoomyBytes = 4_000_000_000;

    /// <summary>Taking the reserve must leave well more than what gives it back.</summary>
    private const int ReservesToTakeOne = 3;

    private readonly string path = Path.Combine(folder, "reserve");

    public long HeldBytes => new FileInfo(path) is { Exists: true } file ? file.Length : 0;

    public void Tend(long availableBytes, long reserveBytes)
    {
        if (availableBytes < reserveBytes)
        {
            Release();
            return;
        }

        var spareBytes = availableBytes - (ReservesToTakeOne * reserveBytes);
        if (spareBytes is > 0 and < RoomyBytes && HeldBytes != reserveBytes)
        {
            Take(reserveBytes);
        }
    }

    public void Release()
    {
        if (File.Exists(path))
        {
            File.Delete(path);
        }
    }

    private void Take(long bytes)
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
