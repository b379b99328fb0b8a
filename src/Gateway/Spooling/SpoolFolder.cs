using System.Globalization;
using BsnCloud.Domain;

namespace BsnCloud.Gateway.Spooling;

/// <summary>The folder of a spool, which one process holds at a time.</summary>
public sealed class SpoolFolder : IDisposable
{
    private const string Extension = ".spool";
    private const int MostNumberedFolders = 1000;
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    private readonly FileStream held;
    private bool isTemporary;
    private long lastNumber;

    private SpoolFolder(string path, FileStream held)
    {
        Path = path;
        this.held = held;
    }

    public string Path { get; }

    public static SpoolFolder Claim(string path) =>
        TryClaim(path) ?? throw new InputException($"Another gateway is using the spool {System.IO.Path.GetFullPath(path)}.");

    /// <summary>The first of <c>stem-1</c>, <c>stem-2</c> and so on that is free, so that a restart finds its frames again.</summary>
    public static SpoolFolder ClaimFirstFree(string stem)
    {
        for (var number = 1; number <= MostNumberedFolders; number++)
        {
            if (TryClaim($"{stem}-{number}") is { } folder)
            {
                return folder;
            }
        }

        return Claim(stem);
    }

    /// <summary>A new folder that is deleted with whatever is left in it, for frames that can be made again.</summary>
    public static SpoolFolder Temporary()
    {
        var folder = Claim(Directory.CreateTempSubdirectory("bsn-spool-").FullName);
        folder.isTemporary = true;
        return folder;
    }

    public void Dispose()
    {
        held.Dispose();
        if (isTemporary && Directory.Exists(Path))
        {
            Directory.Delete(Path, recursive: true);
        }
    }

    /// <summary>The files that earlier runs left, oldest first.</summary>
    internal List<string> Segments()
    {
        var found = new List<(long Number, string File)>();
        foreach (var file in Directory.EnumerateFiles(Path, "*" + Extension))
        {
            if (long.TryParse(System.IO.Path.GetFileNameWithoutExtension(file), out var number) && number >= 0)
            {
                found.Add((number, file));
            }
        }

        lastNumber = found.Count == 0 ? 0 : found.Max(segment => segment.Number);
        return [.. found.OrderBy(segment => segment.Number).Select(segment => segment.File)];
    }

    internal string NextSegment()
    {
        lastNumber++;
        return System.IO.Path.Combine(Path, lastNumber.ToString("D12", CultureInfo.InvariantCulture) + Extension);
    }

    /// <summary>Null when another process holds the folder.</summary>
    private static SpoolFolder? TryClaim(string path)
    {
        string? lockFile = null;
        try
        {
            var folder = OperatingSystem.IsWindows() ? Directory.CreateDirectory(path) : Directory.CreateDirectory(path, OwnerOnly);

            // A folder that cannot be written must fail here, where it is not taken for one that is held.
            var probe = System.IO.Path.Combine(folder.FullName, System.IO.Path.GetRandomFileName());
            File.Create(probe, bufferSize: 1, FileOptions.DeleteOnClose).Dispose();

            lockFile = System.IO.Path.Combine(folder.FullName, "lock");
            return new SpoolFolder(folder.FullName, new FileStream(lockFile, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None));
        }
        catch (IOException) when (File.Exists(lockFile))
        {
            return null;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"Cannot write to the spool folder {path}: {failure.Message}", failure);
        }
    }
}
