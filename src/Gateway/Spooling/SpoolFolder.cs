using System.Globalization;
using BsnCloud.Domain;

namespace BsnCloud.Gateway.Spooling;

/// <summary>The folder of a spool, which one process holds at a time.</summary>
public sealed class SpoolFolder : IDisposable
{
    private const string Extension = ".spool";

    private readonly FileStream held;
    private bool temporary;
    private long lastNumber;

    private SpoolFolder(string path, FileStream held) => (Path, this.held) = (path, held);

    public string Path { get; }

    public static SpoolFolder Claim(string path) =>
        TryClaim(path) ?? throw new InputException($"Another gateway is using the spool {System.IO.Path.GetFullPath(path)}.");

    /// <summary>The first of <c>stem-1</c>, <c>stem-2</c> and so on that is free, so that a restart finds its frames again.</summary>
    public static SpoolFolder ClaimFirstFree(string stem) =>
        Enumerable.Range(1, 1000).Select(number => TryClaim($"{stem}-{number}")).FirstOrDefault(folder => folder is not null)
            ?? Claim(stem);

    /// <summary>A new folder that is deleted with whatever is left in it, for frames that can be made again.</summary>
    public static SpoolFolder Temporary()
    {
        var folder = Claim(Directory.CreateTempSubdirectory("bsn-spool-").FullName);
        folder.temporary = true;
        return folder;
    }

    public void Dispose()
    {
        held.Dispose();
        if (temporary && Directory.Exists(Path))
        {
            Directory.Delete(Path, recursive: true);
        }
    }

    /// <summary>The files that earlier runs left, oldest first.</summary>
    internal List<string> Segments()
    {
        var found = Directory.EnumerateFiles(Path, "*" + Extension)
            .Select(
                file => (File: file, Number: long.TryParse(System.IO.Path.GetFileNameWithoutExtension(file), out var number) ? number : -1))
            .Where(segment => segment.Number >= 0).OrderBy(segment => segment.Number).ToList();
        lastNumber = found.LastOrDefault().Number;
        return found.ConvertAll(segment => segment.File);
    }

    internal string NextSegment() => System.IO.Path.Combine(Path, (++lastNumber).ToString("D12", CultureInfo.InvariantCulture) + Extension);

    private static SpoolFolder? TryClaim(string path)
    {
        string? lockFile = null;
        try
        {
            var folder = OperatingSystem.IsWindows()
                ? Directory.CreateDirectory(path)
                : Directory.CreateDirectory(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
            File.Create(System.IO.Path.Combine(folder.FullName, System.IO.Path.GetRandomFileName()), 1, FileOptions.DeleteOnClose)
                .Dispose();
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
