using BsnCloud.Domain;

namespace BsnCloud.Storage.Backup;

internal static class WholeFile
{
    /// <summary>Writes a new file that only its owner can read, and that gets its name only once it is whole and on the disk.</summary>
    /// <param name="write">Fills the empty file whose path it is given.</param>
    public static async Task CreateAsync(string path, Func<string, Task> write)
    {
        if (Path.Exists(path))
        {
            throw new InputException($"{path} exists already. Give the name of a new file.");
        }

        var partial = $"{Path.GetFullPath(path)}.{Guid.NewGuid():N}.partial";
        try
        {
            await CreatePrivateAsync(partial);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot write {path}: {failure.Message.Replace(partial, path, StringComparison.Ordinal)}", failure);
        }

        try
        {
            await write(partial);
            using (var file = File.OpenHandle(partial, access: FileAccess.ReadWrite))
            {
                RandomAccess.FlushToDisk(file);
            }

            File.Move(partial, path);
        }
        finally
        {
            File.Delete(partial);
        }
    }

    public static bool StartsWith(string path, ReadOnlySpan<byte> magic)
    {
        using var file = File.OpenRead(path);
        Span<byte> head = stackalloc byte[magic.Length];
        var length = file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        return head[..length].SequenceEqual(magic);
    }

    private static async Task CreatePrivateAsync(string path)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        await File.Open(path, options).DisposeAsync();
    }
}
