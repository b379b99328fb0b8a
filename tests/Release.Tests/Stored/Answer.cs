using System.Text.Json;
using BsnCloud.Release.Tests.Comparing;

namespace BsnCloud.Release.Tests.Stored;

/// <summary>What a release answered to a GET.</summary>
/// <param name="Key">The name of the key that asked.</param>
/// <param name="Body">Text with <c>{url}</c> for the service's address, or a ZIP file in Base64.</param>
internal sealed record Answer(string Key, string Path, string MediaType, string Body)
{
    /// <summary>Asks again.</summary>
    public async Task<IEnumerable<string>> BreaksAsync(string url, string secret)
    {
        using var client = new ApiClient(url, secret);
        using var response = await client.Http.GetAsync(Path);
        var mediaType = response.Content.Headers.ContentType?.MediaType;
        if (!response.IsSuccessStatusCode || mediaType != MediaType)
        {
            return [$"{Path} was {MediaType}, and is {(int)response.StatusCode} {mediaType}"];
        }

        if (MediaType == "application/zip")
        {
            return ExportValues.Breaks(Convert.FromBase64String(Body), await response.Content.ReadAsByteArrayAsync(), Path);
        }

        var text = await response.Content.ReadAsStringAsync();
        var today = text.Replace(url, "{url}", StringComparison.Ordinal);
        if (MediaType == "text/csv")
        {
            return CsvValues.Breaks(Body, today, Path);
        }

        return JsonValues.Breaks(JsonElement.Parse(Body), JsonElement.Parse(today), Path);
    }
}
