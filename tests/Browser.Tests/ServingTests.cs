using System.Net;

namespace BsnCloud.Browser.Tests;

public sealed class ServingTests
{
    [Fact]
    public async Task Page_routes_get_the_dashboard_under_a_strict_policy_and_other_paths_stay_the_APIs()
    {
        await using var service = await TestService.StartAsync();
        using var unzipping = new HttpClientHandler { AutomaticDecompression = DecompressionMethods.GZip };
        using var http = new HttpClient(unzipping) { BaseAddress = new(service.Url) };

        using var page = await http.GetAsync("/people/bed.12/report");
        var html = await page.Content.ReadAsStringAsync();
        var policy = Assert.Single(page.Headers.GetValues("Content-Security-Policy"));
        Assert.StartsWith("default-src 'none'; script-src 'self'; style-src 'self';", policy, StringComparison.Ordinal);
        Assert.True(page.Headers.CacheControl?.NoCache);

        using var script = await http.GetAsync(html.Split('"').Single(part => part.EndsWith(".js", StringComparison.Ordinal)));
        Assert.Equal("text/javascript", script.Content.Headers.ContentType?.MediaType);
        Assert.Equal(TimeSpan.FromDays(365), script.Headers.CacheControl?.MaxAge);

        foreach (var path in new[] { "/api/v1/nothing", "/assets/gone.js", "/peoples" })
        {
            using var missing = await http.GetAsync(path);
            Assert.Equal(HttpStatusCode.NotFound, missing.StatusCode);
            Assert.Equal("application/problem+json", missing.Content.Headers.ContentType?.MediaType);
        }

        http.DefaultRequestHeaders.IfNoneMatch.Add(page.Headers.ETag!);
        using var again = await http.GetAsync("/");
        Assert.Equal(HttpStatusCode.NotModified, again.StatusCode);
    }
}
