using System.IO.Compression;
using System.Text.Json;

namespace BsnCloud.Release.Tests;

/// <summary>The folder that <c>tools/add-release</c> wrote for one release.</summary>
internal sealed class Fixtures(string version)
{
    private static readonly string Folder = Path.Combine(Repository.Root, "tests", "Release.Tests", "Releases");

    public static IEnumerable<string> Versions => new DirectoryInfo(Folder).GetDirectories().Select(folder => folder.Name);

    public string PathOf(string name) => Path.Combine(Folder, version, name);

    public IEnumerable<string> NamesIn(string folder) => new DirectoryInfo(PathOf(folder)).GetFiles().Select(file => file.Name);

    public T Read<T>(string name)
    {
        using var file = Open(name);
        return JsonSerializer.Deserialize<T>(file, JsonSerializerOptions.Web) ?? throw new InvalidDataException($"{name} is empty.");
    }

    public JsonElement Json(string name) => Read<JsonElement>(name);

    /// <summary>Copies a file into a folder, without its compression, and returns the copy's path.</summary>
    public string Unpack(string name, string folder)
    {
        Directory.CreateDirectory(folder);
        var path = Path.Combine(folder, Path.GetFileName(name).Replace(".gz", "", StringComparison.Ordinal));
        using var file = Open(name);
        using var copy = File.Create(path);
        file.CopyTo(copy);
        return path;
    }

    private Stream Open(string name)
    {
        var file = File.OpenRead(PathOf(name));
        return name.EndsWith(".gz", StringComparison.Ordinal) ? new GZipStream(file, CompressionMode.Decompress) : file;
    }
}
