namespace BsnCloud.Storage.Space;

/// <summary>The file system that holds a folder.</summary>
/// <param name="AvailableBytes">What this user may still write.</param>
internal sealed record Volume(long TotalBytes, long AvailableBytes)
{
    /// <summary>Null where the system does not say, as on some network shares.</summary>
    public static Volume? Of(string folder)
    {
        try
        {
            var drive = new DriveInfo(folder);
            return drive.TotalSize > 0 ? new Volume(drive.TotalSize, drive.AvailableFreeSpace) : null;
        }
        catch (Exception failure) when (failure is IOException or ArgumentException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
