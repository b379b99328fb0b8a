using BsnCloud.Domain;

namespace BsnCloud.Storage;

/// <summary>The folder that holds a one-machine store.</summary>
public static class DataFolder
{
    public const string Default = "bsn-data";

    /// <summary>Keeps a second service, or a restore, off the folder until the result is disposed or the process ends.</summary>
    public static IDisposable Claim(string directory) =>
        TryLock(Path.Combine(Prepare(directory), "service.lock"))
        ?? throw new InputException($"Another bsn service is using the data folder {Path.GetFullPath(directory)}.");

    /// <summary>Creates the folder, for its owner alone, and returns its full path.</summary>
    internal static string Prepare(string directory)
    {
        try
        {
            var path = Path.GetFullPath(directory);
            if (OperatingSystem.IsWindows())
            {
                Directory.CreateDirectory(path);
            }
            else
            {
                Directory.CreateDirectory(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
            }

            // Only writing proves that it can be written to.
            File.Create(Path.Combine(path, Path.GetRandomFileName()), 1, FileOptions.DeleteOnClose).Dispose();
            return path;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"Cannot write to the data folder {directory}: {failure.Message}", failure);
        }
    }

    internal static async Task<IDisposable> LockAsync(string path, TimeProvider clock, CancellationToken cancellation)
    {
        while (true)
        {
            if (TryLock(path) is { } held)
            {
                return held;
            }

            await Task.Delay(TimeSpan.FromMilliseconds(50), clock, cancellation);
        }
    }

    private static FileStream? TryLock(string path)
    {
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException) when (File.Exists(path))
        {
            return null;
        }
    }
}
