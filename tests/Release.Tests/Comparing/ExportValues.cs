using System.IO.Compression;
using System.Text.Json;

namespace BsnCloud.Release.Tests.Comparing;

/// <summary>Holds today's ZIP file of a subject against a release's, file by file.</summary>
internal static class ExportValues
{
    public static IEnumerable<string> Breaks(byte[] released, byte[] today, string path)
    {
        var todayFiles = FilesOf(today);
        return FilesOf(released).SelectMany(file => FileBreaks(file.Value, todayFiles.GetValueOrDefault(file.Key), $"{path} {file.Key}"));
    }

    private static IEnumerable<string> FileBreaks(string released, string? today, string path)
    {
        if (today is null)
        {
            return [$"{path} is gone"];
        }

        if (path.EndsWith(".json", StringComparison.Ordinal))
        {
            return JsonValues.Breaks(JsonElement.Parse(released), JsonElement.Parse(today), path);
        }

        return CsvValues.Breaks(released, today, path);
    }

    private static Dictionary<string, string> FilesOf(byte[] bytes)
    {
        using var zip = new ZipArchive(new MemoryStream(bytes));
        return zip.Entries.ToDictionary(entry => entry.FullName, TextOf);
    }

    private static string TextOf(ZipArchiveEntry entry)
    {
        using var reader = new StreamReader(entry.Open());
        return reader.ReadToEnd();
    }
}
